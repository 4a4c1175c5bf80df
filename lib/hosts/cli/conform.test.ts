// The built command, as an implementer runs it.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, expect, test } from 'vitest';
import { CURRENT_DRAFT_ID } from '../../protocol/dkim2/drafts/ids.ts';

const scratch = mkdtempSync(join(tmpdir(), 'dkim2-conform-test-'));
afterAll(() => rmSync(scratch, { recursive: true }));

const CLI = [process.execPath, 'dist/cli.js'];
const VERIFY = [...CLI, 'verify', ...'--now {now} --mail-from {mail-from} --rcpt-to {rcpt-to}'.split(' ')];

function run(...args) {
  const env = { ...process.env, TMPDIR: scratch, NO_COLOR: '1', FORCE_COLOR: undefined };
  return spawnSync(CLI[0], [CLI[1], ...args], { encoding: 'utf8', env });
}

const pack = join(scratch, 'pack');
const written = run('test-pack', pack);
const { cases } = JSON.parse(readFileSync(join(pack, 'manifest.json'), 'utf8'));

test('test-pack writes every case, again if asked, and never over other files', () => {
  expect(written).toMatchObject({ status: 0, stdout: expect.stringContaining(`${cases.length} cases`) });
  expect(cases.filter(({ folder }) => !existsSync(join(pack, folder, 'message.eml')))).toEqual([]);
  expect(run('test-pack', pack).status).toBe(0);
  writeFileSync(join(scratch, 'README.md'), 'mine');
  expect(run('test-pack', scratch)).toMatchObject({ status: 2, stderr: expect.stringContaining('holds other files') });
  expect(readFileSync(join(scratch, 'README.md'), 'utf8')).toBe('mine');
});

test('our own verify conforms', { timeout: 600_000 }, () => {
  const flags = '{message} --offline --keys {keys} --trust-null {trust-null}'.split(' ');
  const { stdout, status } = run('conform', '--timeout', '60', '--', ...VERIFY, ...flags);
  expect([stdout, status]).toEqual([`${cases.length} cases: ${cases.length} agreed, 0 disagreed, 0 skipped.\n`, 0]);
});

test('a verifier may read standard input, ask only DNS, and know nothing of trusted domains', () => {
  const only = ['valid/mldsa44', 'key-missing', 'key-multiple', 'trusted-null'].flatMap((name) => ['--only', name]);
  const { stdout, status } = run('conform', '--timeout', '60', ...only, '--', ...VERIFY, '--json');
  expect(stdout).toMatch(/^SKIPPED valid\/trusted-null-recipe.*\n4 cases: 3 agreed, 0 disagreed, 1 skipped/);
  expect(status).toBe(0);
});

test('echo pass does not conform, and each disagreement has its rule, its section and a link that works', () => {
  const { stdout, status } = run('conform', '--', 'echo', 'pass');
  const named = [...stdout.matchAll(/^DISAGREES (\S+):/gm)].map(([, name]) => name);
  expect(named).toEqual(cases.filter(({ result }) => result !== 'pass').map(({ folder }) => folder));
  expect(status).toBe(1);
  const replayed = stdout.split('\n\n').find((block) => block.includes('broken/replayed'));
  const rule = 'FAIL: DKIM2-Signature i=1 RCPT TO <cy@victim.example> did not match';
  expect(replayed).toContain(`rule    ${rule}\n  section ${CURRENT_DRAFT_ID} §14.4`);
  expect(JSON.parse(run('verify', /http\S+/.exec(replayed)[0], '--json').stdout).message).toBe(rule);
  expect(readdirSync(scratch).filter((name) => name.startsWith('dkim2-conform-'))).toEqual([]);
});

test('prints TAP and JUnit, with what the command printed made harmless', () => {
  const call = [
    '--only',
    'valid/rsa',
    '--only',
    'broken/expired',
    '--',
    'echo',
    'pass <&"\x1b $HOME; --help',
    '--help',
  ];
  const tap = run('conform', '--format', 'tap', ...call).stdout;
  expect(tap).toMatch(/^TAP version 13\n1\.\.2\nok 1 - valid\/rsa\nnot ok 2 - broken\/expired\n {2}---\n/);
  expect(tap).toContain('$HOME; --help');
  const junit = run('conform', '--format', 'junit', ...call).stdout;
  expect(junit).toContain('tests="2" failures="1"');
  expect(junit).toMatch(/name="broken\/expired"><failure message="expected fail, got pass">[^<\x1b]*<\/failure>/);
  expect(junit).toContain('pass &#60;&#38;&#34;');
});

test('a hung command is ended with its children, and given up after three cases', async () => {
  const marker = join(scratch, 'survived');
  const script = `echo pass; (sleep 2; touch '${marker}') & wait`;
  const { stdout, status } = run('conform', '--timeout', '0.2', '--', 'sh', '-c', script);
  expect(stdout).toContain('expected pass, got no answer: timed out after 0.2 seconds');
  expect([stdout.split('\n').at(-2), status]).toEqual([expect.stringContaining('0 agreed, 3 disagreed'), 1]);
  await sleep(2500);
  expect(existsSync(marker)).toBe(false);
});

test.each([
  [['echo', 'pass'], 'after “--”'],
  [['--'], 'after “--”'],
  [['--', 'echo pass'], 'No shell is used'],
  [['--timeout', 'soon', '--', 'true'], '--timeout'],
  [['--only', 'nothing-is-called-this', '--', 'true'], 'no case to run'],
])('conform %j is a wrong call', (args, error) => {
  expect(run('conform', ...args)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining(error) });
});
