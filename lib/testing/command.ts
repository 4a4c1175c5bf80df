// The built command, as scripts run it.
import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';

/** A folder that lasts as long as the test file, and a way to put a file in it. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'dkim2-cli-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  function file(name, content) {
    writeFileSync(join(folder, name), content);
    return join(folder, name);
  }
  return { folder, file };
}

export function run(args, { input = '', env = {} } = {}) {
  return new Promise((resolve) => {
    const options = {
      encoding: 'buffer',
      maxBuffer: 2 ** 28,
      env: { ...process.env, FORCE_COLOR: undefined, NO_COLOR: undefined, ...env },
    };
    const child = execFile(process.execPath, ['dist/cli.js', ...args], options, (_, bytes, errors) =>
      resolve({ status: child.exitCode, bytes, out: bytes.toString(), errors: errors.toString() }),
    );
    child.stdin.on('error', () => {}).end(input);
  });
}
