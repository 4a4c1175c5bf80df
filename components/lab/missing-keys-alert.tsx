'use client';
import { listed } from '@/lib/base/words';
import { Alert } from '../ui/alert';
import type { KeyName } from './state/lab-state';

interface Props {
  missing: readonly KeyName[];
  onImport(): void;
  onUsePracticeKeys(): void;
}

/** Stands in for the result, which would otherwise be signed with a key that the user never published. */
export function MissingKeysAlert({ missing, onImport, onUsePracticeKeys }: Props) {
  const isOne = missing.length === 1;
  return (
    <Alert>
      <p>
        Your private {isOne ? 'key' : 'keys'} for {listed(missing.map(({ name }) => name))} must be imported again.
        Until then, nothing is signed. Private keys are never stored, so a reload or a visit to another page loses them.
      </p>
      <div className="mt-2 flex flex-wrap gap-1.5">
        <button type="button" className="button button-primary" onClick={onImport}>
          Import it again
        </button>
        <button type="button" className="button" onClick={onUsePracticeKeys}>
          {isOne ? 'Use a practice key' : 'Use practice keys'}
        </button>
      </div>
    </Alert>
  );
}
