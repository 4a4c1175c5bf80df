'use client';
import { DRAFT_IDS, isDraftId } from '@/lib/protocol/dkim2/drafts/ids';
import type { Workspace } from './state/use-workspace';

/** `detected` is the draft in use while none is chosen. */
export function DraftSelect({
  workspace: { options, setOptions },
  detected,
}: {
  workspace: Workspace;
  detected?: string;
}) {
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
