// Runs a command while a real Cyrus serves JMAP on loopback. DKIM2_CYRUS tells the command where, as JSON.
// Usage: tsx scripts/with-cyrus.ts playwright test e2e/cyrus.spec.ts
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startCyrus } from './cyrus/start.ts';
import { unpackCyrus } from './cyrus/unpack.ts';

const [program, ...args] = process.argv.slice(2);
if (!program) throw new Error('Give the command to run.');

const interrupt = new AbortController();
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => interrupt.abort());

const folder = mkdtempSync(join(tmpdir(), 'dkim2-cyrus-'));
try {
  // Under root, apt and Cyrus work as other users.
  chmodSync(folder, 0o755);
  const cyrus = await startCyrus(unpackCyrus(folder), join(folder, 'data'));
  try {
    const env = { ...process.env, DKIM2_CYRUS: JSON.stringify(cyrus.settings) };
    const [status] = await once(spawn(program, args, { env, stdio: 'inherit', signal: interrupt.signal }), 'exit');
    process.exitCode = status ?? 1;
  } finally {
    await cyrus.stop();
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
