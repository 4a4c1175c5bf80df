'use client';
import { Download } from 'lucide-react';
import { Alert } from '../ui/alert';
import { download } from '../ui/browser';
import { Dialog } from '../ui/dialog';
import { useLabWorker, useTask } from './state/use-lab-worker';

export function TestPackDialog({ onClose }: { onClose(): void }) {
  const worker = useLabWorker();
  const { busy, error, run } = useTask();
  const save = async () => {
    const { name, content } = await worker.call('testPack');
    download(name, content);
  };
  return (
    <Dialog title="Test pack" onClose={onClose}>
      <div className="flex flex-col gap-3">
        <p>
          A zip of valid and broken messages to run against your own verifier: every algorithm, recipes, custody, keys,
          and each mistake in the “Break it” menu. It does not depend on the chain on this page.
        </p>
        <p>
          Each message comes with its keys, delivery time and envelope, the expected result and string, and the octets
          that should be hashed. A manifest lists them for your test runner.
        </p>
        <div className="flex items-center gap-3">
          <button
            type="button"
            className="button button-primary aria-disabled:opacity-45"
            aria-disabled={busy}
            onClick={() => !busy && run(save)}
          >
            <Download size={15} aria-hidden />
            Download the zip
          </button>
          <span role="status" className="text-muted text-xs">
            {busy && 'Signing the messages…'}
          </span>
        </div>
        {error && <Alert>{error}</Alert>}
      </div>
    </Dialog>
  );
}
