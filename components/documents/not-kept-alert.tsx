import { listed } from '@/lib/base/words';
import { Alert } from '../ui/alert';
import type { Shown } from './document-store';
import type { NotKept } from './saved-documents';

interface Props extends Pick<Shown<unknown>, 'lost' | 'atRisk'> {
  /** What the user calls each of the document's values. */
  labels: Readonly<Record<string, string>>;
}

const PRIVATE_KEY = 'Text that holds a private key is never stored.';
const WHY_LOST = {
  'private-key': PRIVATE_KEY,
  storage: 'It was cleared, the page was left before it was saved, or the browser did not keep it.',
};
const WHY_AT_RISK = { 'private-key': PRIVATE_KEY, storage: 'The browser’s storage is full or switched off.' };

/** Says what a reload has lost, and what one would lose. */
export function NotKeptAlert({ lost, atRisk, labels }: Props) {
  const what = ({ names }: NotKept) =>
    listed([...new Set(names.map((name) => labels[name] ?? 'the settings'))]) || 'your work';
  return (
    <>
      {lost && (
        <Alert>
          Could not bring back {what(lost)}. {WHY_LOST[lost.why]}
        </Alert>
      )}
      {atRisk && (
        <Alert role="status">
          If you reload or leave this page, you lose {what(atRisk)}. {WHY_AT_RISK[atRisk.why]}
        </Alert>
      )}
    </>
  );
}
