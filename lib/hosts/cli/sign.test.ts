import { spawnSync } from 'node:child_process';
import { createPrivateKey } from 'node:crypto';
import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';

const folder = mkdtempSync(join(tmpdir(), 'dkim2-sign-'));
const read = (name) => readFileSync(join(folder, name), 'latin1');
const write = (name, text) => writeFileSync(join(folder, name), text, 'latin1');

function run(line, input = '') {
  const options = { cwd: folder, input: Buffer.from(input, 'latin1') };
  const { status, stdout, stderr } = spawnSync(process.execPath, [resolve('dist/cli.js'), ...line.split(' ')], options);
  return { status, out: stdout.toString('latin1'), error: stderr.toString() };
}

const MESSAGE = 'From: ann@author.example\r\nSubject: caf\xe9\r\n\r\nD\xe9j\xe0 vu\r\n';
const AUTHOR = 'sign --offline --domain author.example --key a=a.author.example.pem';
const AS_AUTHOR = `${AUTHOR} --mail-from ann@author.example --rcpt-to team@list.example`;
const AS_LIST =
  'sign --offline --keys keys.zone --domain list.example --key l=list.pem --mail-from b@list.example --rcpt-to bo@reader.example';
const verified = (message, more = '') =>
  JSON.parse(run(`verify --json --offline --keys keys.zone${more}`, message).out);

beforeAll(() => {
  const records = [
    run('keygen --domain author.example --selector a'),
    run('keygen --domain list.example --selector l --algorithm rsa --bits 1024 --out list.pem --stalwart b'),
  ];
  write('keys.zone', records.map(({ out }) => out).join(''));
  write('first.eml', run(AS_AUTHOR, MESSAGE).out);
});
afterAll(() => rmSync(folder, { recursive: true }));

test('keygen writes private files that Node reads, and prints only the record', () => {
  for (const name of ['a.author.example.pem', 'list.pem', 'list.stalwart.json'])
    expect(statSync(join(folder, name)).mode & 0o777).toBe(0o600);
  expect(createPrivateKey(read('list.pem')).asymmetricKeyDetails.modulusLength).toBe(1024);
  expect(JSON.parse(read('list.stalwart.json'))).toMatchObject({ privateKey: { secret: read('list.pem') } });
  expect(read('keys.zone')).toMatch(/^a\._domainkey\.author\.example\. IN TXT "v=DKIM1; k=ed25519; p=[^"]{44}"\nl\./);
  const imported = run('keygen --domain list.example --selector l --import list.pem');
  expect([imported.error, read('keys.zone').endsWith(imported.out)]).toEqual(['', true]);
});

test('keygen overwrites nothing, and leaves no half of its work', () => {
  write('taken.stalwart.json', 'mine');
  const snapshot = () => readdirSync(folder).map((name) => [name, read(name)]);
  const before = snapshot();
  for (const more of ['', ' --out list.pem', ' --out taken.pem --stalwart b']) {
    const refused = { status: 2, out: '', error: expect.stringContaining('never overwritten') };
    expect(run(`keygen --domain author.example --selector a${more}`)).toEqual(refused);
  }
  expect(snapshot()).toEqual(before);
});

test('sign keeps the octets, and adds a recipe given the message as received', () => {
  expect(read('first.eml').endsWith(MESSAGE)).toBe(true);
  for (const edited of [read('first.eml'), MESSAGE].map((text) => text.replace('D\xe9j\xe0', 'Never'))) {
    const signed = run(`${AS_LIST} --received first.eml --hash sha512 --flag exploded`, edited);
    expect([signed.status, signed.error]).toEqual([0, '']);
    expect(verified(signed.out)).toMatchObject({ result: 'pass', signatures: [{}, { flags: ['exploded'] }] });
    expect(run('revision 1', signed.out).out).toContain(MESSAGE);
  }
});

test('sign sets exploded for several recipients, and for a list beside any other flag', () => {
  const flags = (more) => verified(run(`${AS_LIST} first.eml ${more}`).out).signatures[1].flags;
  expect(flags('--rcpt-to cy@reader.example')).toEqual(['exploded']);
  expect(flags('--preset list --flag feedback')).toEqual(['feedback', 'exploded']);
});

test('the first to sign declares its changes too, given the message as received', () => {
  write('plain.eml', MESSAGE);
  const { out } = run(`${AS_AUTHOR} --received plain.eml`, `${MESSAGE}more\r\n`);
  expect(run('revision 0', out).out).toBe(MESSAGE);
});

test('sign applies presets and breakages', () => {
  expect(verified(run(`${AS_LIST} --preset gateway first.eml`).out, ' --trust-null list.example').result).toBe(
    'localpass',
  );
  const broken = run(`${AS_LIST} --preset list --break recipe-zero-based first.eml`);
  expect(broken.error).toContain('Broken on purpose. The debugger found it: recipe-zero-based');
  expect(verified(broken.out).diagnoses[0].code).toBe('recipe-zero-based');
});

test.each([
  [/does not verify\. FAIL: Message-Instance m=1 body hash.*--received/, AS_LIST, (text) => `${text}footer\r\n`],
  [/could not be fully verified\. TEMPERROR/, AS_LIST.replace(' --keys keys.zone', ''), (text) => text],
  [/not with what is published/, AS_LIST.replace('l=list.pem', 'l=a.author.example.pem'), (text) => text],
  [/until list.example has signed/, `${AUTHOR} --next-domain list.example`, () => MESSAGE],
])('sign warns with %s', (warning, line, edit) => {
  expect(run(line, edit(read('first.eml')))).toMatchObject({ status: 0, error: expect.stringMatching(warning) });
});

test.each([
  ['Usage', 'keygen --domain a.example'],
  ['--algorithm must be one of', 'keygen --domain a.example --selector s --algorithm dsa'],
  ['--bits must be one of', 'keygen --domain a.example --selector s --algorithm rsa --bits 12'],
  ['is not a selector', 'keygen --domain a.example --selector ../s'],
  ['its folder does not exist', 'keygen --domain a.example --selector s --out no/key.pem'],
  ['not ML-DSA-44', 'keygen --domain a.example --selector s --algorithm mldsa44 --stalwart b'],
  ['Give either', AUTHOR],
  ['Give either', `${AS_AUTHOR} --next-domain list.example`],
  ['is not an address', `${AS_AUTHOR} --rcpt-to nobody`],
  ['SELECTOR=FILE', `${AS_AUTHOR} --key list.pem`],
  ['Two keys have the selector', `${AS_AUTHOR} --key a=list.pem`],
  ['--key keys.zone: This is a DNS record', `${AS_AUTHOR} --key b=keys.zone`],
  ['--break takes', `${AS_AUTHOR} --break all`],
  ['needs an RSA key', `${AS_AUTHOR} --break sig-wrong-key`],
  ['The first hop writes no recipe', `${AS_AUTHOR} --break recipe-zero-based`],
  ['a private key, not a message', `${AS_AUTHOR} list.pem`],
  ['different DKIM2 fields', `${AS_LIST} first.eml --received -`],
])('a wrong call says “%s” in one line', (cause, line) => {
  const { status, out, error } = run(line, MESSAGE);
  expect([status, out, error.trimEnd().split('\n')]).toEqual([2, '', [expect.stringContaining(cause)]]);
});

test('a program’s changes are signed with a recipe, or left unsigned for the debugger to explain', () => {
  expect(verified(run(`${AS_LIST} --preset mailman3-munge first.eml`).out).result).toBe('pass');
  const relayed = run('sign --unsigned --preset mlmmj --domain lists.example first.eml');
  expect([relayed.status, relayed.error]).toEqual([0, '']);
  expect(relayed.out).toContain('List-Id: <team.lists.example>');
  const { result, signatures, unsignedChanges, unexplained } = verified(relayed.out);
  expect([result, signatures.length, unsignedChanges.length, unexplained]).toEqual(['fail', 1, 1, null]);
  expect(run('sign --unsigned --preset mime-tools first.eml').error).toContain('changes nothing');
});

test.each([
  ['', '--unsigned needs --preset'],
  [' --preset exim --break replay', '--break is for a hop that signs'],
  [' --preset mailman', 'mailman3'],
])('sign --unsigned%s is refused', (more, cause) => {
  expect(run(`sign first.eml --unsigned${more}`)).toEqual({
    status: 2,
    out: '',
    error: expect.stringContaining(cause),
  });
});
