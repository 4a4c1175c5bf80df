import { useState } from 'react';
import { visibleText } from '@/lib/base/visible';
import type { Search } from '@/lib/hosts/mailbox/emails';
import type { Session } from '@/lib/hosts/mailbox/session';

export function SearchForm({ accounts, onSearch }: { accounts: Session['accounts']; onSearch(search: Search): void }) {
  const [accountId, setAccountId] = useState(accounts[0].id);
  const [text, setText] = useState('');
  const searchIn = (id: string) => onSearch({ accountId: id, text: text.trim(), position: 0 });
  return (
    <form
      className="flex flex-wrap gap-2"
      onSubmit={(event) => {
        event.preventDefault();
        searchIn(accountId);
      }}
    >
      {accounts.length > 1 && (
        <select
          aria-label="Account"
          className="field max-w-full"
          value={accountId}
          onChange={({ target }) => {
            setAccountId(target.value);
            searchIn(target.value);
          }}
        >
          {accounts.map(({ id, name }) => (
            <option key={id} value={id}>
              {visibleText(name)}
            </option>
          ))}
        </select>
      )}
      <input
        type="search"
        aria-label="Search the mailbox"
        placeholder="Any words, or a <Message-ID>"
        className="field min-w-40 flex-1"
        value={text}
        onChange={({ target }) => setText(target.value)}
      />
      <button type="submit" className="button">
        {text.trim() ? 'Search' : 'Refresh'}
      </button>
    </form>
  );
}
