import { Debugger } from '@/components/debugger/debugger';
import { START_EARLY } from '@/lib/hosts/worker/early-start';
import { InlineScript } from './inline-script';

export default function DebuggerPage() {
  return (
    <>
      <InlineScript code={START_EARLY} />
      <Debugger />
    </>
  );
}
