import { Debugger } from '@/components/debugger/debugger';
import { START_EARLY } from '@/lib/hosts/worker/early-start';
import { VAULT_WORKER_URL } from '@/lib/hosts/worker/vault-client';
import { InlineScript } from './inline-script';

export default function DebuggerPage() {
  return (
    <>
      <InlineScript code={START_EARLY} />
      {/* The service worker keeps the files that the page names. Only large input loads this one. */}
      <meta name="offline-file" content={VAULT_WORKER_URL} />
      <Debugger />
    </>
  );
}
