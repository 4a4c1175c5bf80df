// Installs the package into an empty folder, from its tarball and from a git URL, and uses it there.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { startApp } from '../lib/testing/app-server.ts';

// Catches files that are packed by accident. Over half of the tarball is the pages' Brotli and gzip copies.
const LARGEST_TARBALL = 10_000_000;
const EXAMPLE = resolve('public/examples/mailing-list.dkim2.json');
const TSC = resolve('node_modules/typescript/bin/tsc');

const CONSUMER = `
import { analyze, givenKeys, type Report } from 'dkim2-debugger';
import schema from 'dkim2-debugger/report.schema.json' with { type: 'json' };
import example from './example.json' with { type: 'json' };

const bytes = Uint8Array.from(atob(example.message), (octet) => octet.charCodeAt(0));
const records = Object.fromEntries(Object.entries(example.keys).map(([name, { records }]) => [name, records]));
const report: Report = await analyze(bytes, { now: example.options.now }, givenKeys(records));
// @ts-expect-error The types are real ones, not "any".
report.result satisfies number;
console.log(report.result, schema.required.every((field) => field in report));
`;

const scratch = mkdtempSync(join(tmpdir(), 'dkim2-package-'));
const environment = { ...process.env, DKIM2_DNS_SERVERS: '127.0.0.1:9' };
const run = (cwd: string, command: string, ...args: string[]) =>
  execFileSync(command, args, {
    cwd,
    env: environment,
    encoding: 'utf8',
    stdio: 'pipe',
    shell: command === 'npm' && process.platform === 'win32',
  });

async function checkInstall(name: string, specifier: string): Promise<void> {
  const folder = join(scratch, name);
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{"type":"module"}');
  run(folder, 'npm', 'install', '--no-audit', '--no-fund', specifier);
  assert.deepEqual(
    readdirSync(join(folder, 'node_modules')).filter((entry) => !entry.startsWith('.')),
    ['dkim2-debugger', 'zod'],
  );
  assert.match(run(folder, 'npm', 'exec', '--no', '--', 'dkim2-debugger', 'verify', EXAMPLE), /^PASS/);

  writeFileSync(join(folder, 'example.json'), readFileSync(EXAMPLE));
  writeFileSync(join(folder, 'use.ts'), CONSUMER);
  run(folder, process.execPath, TSC, '--strict', '--module', 'nodenext', '--resolveJsonModule', 'use.ts');
  assert.equal(run(folder, process.execPath, 'use.js'), 'pass true\n');

  const app = await startApp({}, join(folder, 'node_modules/dkim2-debugger/dist/cli.js'));
  try {
    const script = /src="\/(_next[^"]+)"/.exec(await (await fetch(app.url)).text())?.[1];
    for (const path of [script, 'lab', 'learn', 'examples/replay.dkim2.json'])
      assert.equal((await fetch(app.url + path)).status, 200, path);
    assert.equal((await fetch(`${app.url}api/dns?name=s._domainkey.a.example`)).status, 502);
  } finally {
    app.stop();
  }
  console.log(`Installed from ${name}: the command, the library, its types and the server work.`);
}

/** A repository of the files as they are now, committed or not. */
function snapshot(): string {
  const folder = join(scratch, 'repository');
  const files = run('.', 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split('\0');
  for (const file of files.filter(existsSync)) cpSync(file, join(folder, file));
  run(folder, 'git', 'init');
  run(folder, 'git', 'add', '.');
  run(
    folder,
    'git',
    '-c',
    'user.name=check',
    '-c',
    'user.email=check@localhost',
    '-c',
    'commit.gpgsign=false',
    'commit',
    '-m',
    'Snapshot',
  );
  return `git+${pathToFileURL(folder)}`;
}

try {
  const tarball = join(scratch, run('.', 'npm', 'pack', '--pack-destination', scratch).trim().split('\n').at(-1) ?? '');
  const { size } = statSync(tarball);
  assert.ok(size < LARGEST_TARBALL, `The tarball has ${size} bytes.`);
  console.log(`The tarball has ${Math.round(size / 1000)} kB.`);
  run('.', 'npm', 'exec', '--no', '--', 'publint', 'run', '--strict', tarball);
  await checkInstall('tarball', tarball);
  await checkInstall('git', snapshot());
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
