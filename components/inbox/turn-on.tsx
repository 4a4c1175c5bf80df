import { CopyLine } from '../ui/copy-line';

export function TurnOn() {
  return (
    <section className="card flex max-w-2xl flex-col gap-3 p-4">
      <h2 className="text-base font-semibold">This server takes no mail</h2>
      <p>To turn the inbox on, run DKIM2 Debugger with an SMTP port, and open /inbox there:</p>
      <CopyLine text="dkim2-debugger serve --smtp-port 2525" what="the command" />
      <p className="text-muted">
        Add <code className="wire">--host 0.0.0.0</code> to take mail from other machines. Each visitor then gets an
        address of their own. For mail that has already been delivered, use the{' '}
        <a href="/mailbox" className="link">
          mailbox reader
        </a>
        .
      </p>
    </section>
  );
}
