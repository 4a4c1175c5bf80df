'use client';
import { DRAFT_IDS, isDraftId } from '@/lib/protocol/dkim2/drafts/ids';
import type { DebuggerStore } from './state/use-debugger-store';

/** `detected` is the draft in use while none is chosen. */
export function DraftSelect({ store: { options, setOptions }, detected }: { store: DebuggerStore; detected?: string }) {
  return (
    <select
      aria-label="Draft"
      className="button button-small"
      value={options.draft ?? ''}
      onChange={({ target: { value } }) => setOptions({ draft: isDraftId(value) ? value : undefined })}
    >
      <option value="">{options.draft || !detected ? 'Detect the draft' : `${detected} (automatic)`}</option>
      {DRAFT_IDS.map((id) => (
        <option key={id}>{id}</option>
      ))}
    </select>
  );
}
