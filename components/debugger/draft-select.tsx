'use client';
import { DRAFT_IDS, isDraftId } from '@/lib/dkim2/drafts/ids';
import type { Workspace } from './state/use-work';

/** `detected` is the draft in use while none is chosen. */
export function DraftSelect({ workspace: { work, update }, detected }: { workspace: Workspace; detected?: string }) {
  return (
    <select
      aria-label="Draft"
      className="button button-small"
      value={work.options.draft ?? ''}
      onChange={({ target: { value } }) =>
        update({ options: { ...work.options, draft: isDraftId(value) ? value : undefined } })
      }
    >
      <option value="">{work.options.draft || !detected ? 'Detect the draft' : `${detected} (automatic)`}</option>
      {DRAFT_IDS.map((id) => (
        <option key={id}>{id}</option>
      ))}
    </select>
  );
}
