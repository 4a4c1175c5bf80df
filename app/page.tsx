import { Debugger } from '@/components/debugger/debugger';

export default function DebuggerPage() {
  return <Debugger />;
}
