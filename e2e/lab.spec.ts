import { createPrivateKey, generateKeyPairSync } from 'node:crypto';
import { unzipSync } from 'fflate';
import { analyze } from '../lib/analyze.ts';
import { notInLink, pinnedKeys } from '../lib/protocol/keys/source.ts';
import { openCase } from '../lib/share/open.ts';
import { twoHops } from '../lib/testing/chains.ts';
import { downloaded, expect, expectAccessible, expectResult, openDebugger, paste, test, verdict } from './fixtures.ts';
import { button, hop, openFile, openLab, unfold } from './lab.ts';

test('a three-hop chain that is broken at hop 2 gets that diagnosis in the debugger', async ({ page, dns }) => {
  await openLab(page);
  await button(page, 'From rewrite').click();
  await expect(page.getByRole('list', { name: 'Hops' })).toContainText('groups.example');
  await expectResult(page, 'PASS');
  await unfold(page, 'Hop 2');
  await hop(page, 2).getByLabel('Break it').selectOption('recipe-fields-top-down');
  await expect(hop(page, 2)).toContainText('The debugger found it: recipe-fields-top-down, list.example (i=2)');

  await button(page, 'Open in the debugger').click();
  await expect(page).toHaveURL(/\/$/);
  await expectResult(page, 'FAIL');
  await expect(verdict(page)).toContainText('list.example (i=2): the recipe counts fields from the top');
  await expect(verdict(page)).toContainText('The keys came from the lab');
  await expect(page.getByRole('list', { name: 'Hops' })).toContainText('i=3');

  await page.goBack();
  await expect(hop(page, 2)).toContainText('broken');
  await expect(hop(page, 3)).toBeVisible();
  expect(dns.questions).toEqual([]);
});

for (const [width, height] of [
  [1366, 768],
  [1280, 720],
]) {
  test(`“Break it” and its outcome are visible without scrolling at ${width}x${height}`, async ({ page }) => {
    await page.setViewportSize({ width, height });
    await openLab(page);
    await expect(hop(page, 2).getByLabel('Break it')).toBeInViewport({ ratio: 1 });
    await hop(page, 2).getByLabel('Break it').selectOption('body-relaxed');
    await expect(hop(page, 2).getByText('The debugger found it')).toBeInViewport({ ratio: 1 });
    await expect(verdict(page)).toBeInViewport();
    expect(await page.evaluate(() => scrollY)).toBe(0);
  });
}

test('a hop imitates Mailman 3 on the MIME sample, with a recipe or without signing', async ({ page }) => {
  await openLab(page);
  await button(page, 'Remove hop 2').click();
  await unfold(page, 'Message');
  await button(page, 'Use the MIME sample').click();
  await button(page, 'Imitate Mailman, Sympa, Postfix and others').click();
  await expect(hop(page, 2).getByLabel('Message as this hop sends it')).toHaveValue(/multipart\/mixed.*Café Müller/s);
  await expect(page.getByRole('region', { name: 'Recipe, back to m=1' })).toContainText('Subject');
  await expectResult(page, 'PASS');

  await hop(page, 2).getByLabel('This hop signs').uncheck();
  await expectResult(page, 'FAIL');
  await expect(hop(page, 2)).toContainText('The debugger found it. A mailing list, probably Mailman 3');
  await expect(page.getByRole('list', { name: 'Hops' })).not.toContainText('i=2');
  await expect(page.getByRole('region', { name: 'Changes' })).toContainText('[Team]');
  await expect(page.getByText('The recipe it should have written')).toBeVisible();
  await expectAccessible(page);

  await hop(page, 2).getByLabel('Preset').selectOption('forward');
  await expectResult(page, 'PASS');
  await expect(hop(page, 2)).toContainText('changes nothing that DKIM2 hashes');
});

test('the recipe follows typing, and tampering after the signature fails', async ({ page }) => {
  await openLab(page);
  const sent = hop(page, 2).getByLabel('Message as this hop sends it');
  await sent.press('Control+Home');
  await sent.pressSequentially('Keywords: typed quickly\n');
  await expect(sent).toHaveValue(/^Keywords: typed quickly\nList-Id/);
  await expect(page.getByRole('region', { name: 'Recipe, back to m=1' })).toContainText('Keywords: remove the field');
  await expectResult(page, 'PASS');

  await hop(page, 2).getByLabel('Break it').selectOption('by-hand');
  await expect(hop(page, 2)).toContainText('Nothing fails yet');
  const inTransit = page.getByLabel('Message in transit');
  await inTransit.fill((await inTransit.inputValue()).replace('at ten', 'at two'));
  await expect(verdict(page)).toContainText('m=2 body hash sha256 mismatch');

  await button(page, 'Remove hop 2').click();
  await expectResult(page, 'PASS');
  await button(page, 'Undo').click();
  await expect(inTransit).toHaveValue(/Keywords: typed quickly.*at two/s);
});

test('a hop takes a domain, nd=, flags and algorithms, and a case file holds the result', async ({ page }) => {
  await openLab(page);
  const list = hop(page, 2);
  await list.getByRole('radio', { name: 'Domain and envelope' }).check();
  await list.getByLabel('Signing domain').fill('no domain');
  await expect(list).toContainText('is not a domain name');
  await list.getByLabel('Signing domain').fill('lists.example');
  await list.getByRole('radio', { name: 'nd= next domain' }).check();
  await expect(verdict(page)).toContainText('i=2 unexpected nd= tag');
  await list.getByRole('radio', { name: 'Signing' }).check();
  for (const name of ['RSA', 'P-384', 'SHA-512', 'feedback']) await list.getByRole('checkbox', { name }).check();
  await expect(verdict(page)).toContainText('The encoding of P-384 is unconfirmed');
  await button(page, 'Gateway').click();
  await expectResult(page, 'LOCALPASS');

  const { input, options, keys } = openCase(await downloaded(page, 'Download as a case'));
  const { result, signatures, instances } = await analyze(input, options, pinnedKeys(keys, notInLink));
  expect([result, instances[1].hashes.length, signatures[1].items.length]).toEqual(['localpass', 2, 3]);
  const flags = ['exploded', 'feedback'];
  expect(signatures[1]).toMatchObject({ domain: 'lists.example', nextDomain: 'gateway.example', flags });
});

test('a mistake that cannot be made, or needs help, says so', async ({ page }) => {
  await openLab(page);
  await unfold(page, 'Hop 1');
  await hop(page, 1).getByLabel('Break it').selectOption('recipe-zero-based');
  await expect(hop(page, 1)).toContainText('Nothing was broken');
  await hop(page, 1).getByLabel('Break it').selectOption('sig-wrong-key');
  await expect(hop(page, 1)).toContainText('This needs RSA');
  await expect(hop(page, 1)).toContainText('The debugger found it: sig-wrong-key');
});

test('a signed message is continued with keys from DNS, or pasted', async ({ page, dns }) => {
  const { message, records } = await twoHops();
  const [published, [name, record]] = Object.entries(records);
  dns.zone = Object.fromEntries([published]);
  await openLab(page);
  await paste(page, message);
  await expect(hop(page, 3)).toContainText('reader.example');
  await expect(verdict(page)).toContainText('i=2 public key ed25519 does not exist');
  await unfold(page, 'Message');
  await page.getByText('Paste keys that are not in DNS').click();
  await page.getByLabel('Key records').fill(`${name}. IN TXT "${record}"`);
  await button(page, 'Use these keys').click();
  await expectResult(page, 'PASS');
});

test('a file keeps its octets through an edit, and bad input loses nothing', async ({ page }) => {
  await openLab(page);
  await openFile(
    page,
    'old.eml',
    Buffer.from('From: al@old.example\r\nSubject: caf\xe9\r\n\r\n\x80\xff\r\n', 'latin1'),
  );
  await expect(hop(page, 1)).toContainText('old.example');
  const sent = hop(page, 2).getByLabel('Message as this hop sends it');
  await sent.press('Control+End');
  await sent.pressSequentially('PS\n');
  await expect(page.getByRole('region', { name: 'Changes' })).toContainText('PS');
  await expectResult(page, 'PASS');
  const saved = (await downloaded(page, 'Download the message')).toString('latin1');
  expect(saved).toMatch(/\[team\] caf\xe9\r\n\r\n\x80\xff\r\n.*PS\r\n$/s);

  await openFile(page, 'scan.pdf', Buffer.from('%PDF-1.7'));
  await expect(page.getByRole('main').getByRole('alert')).toContainText('scan.pdf: This is a PDF');
  await expectResult(page, 'PASS');
  await paste(page, 'just words');
  await expect(page.getByRole('main').getByRole('alert')).toContainText('no mail header fields');
  await expect(verdict(page)).toBeHidden();
  await expect(page.getByLabel('Message to start from')).toHaveValue('just words');
  await button(page, 'Undo').click();
  await expectResult(page, 'PASS');
});

test('private keys enter no request, storage, link or case', async ({ page, context }) => {
  const seen: string[] = [];
  context.on('request', (request) => seen.push(`${request.method()} ${request.url()} ${request.postData() ?? ''}`));
  const readStorage = async () =>
    seen.push(
      await page.evaluate(async () => {
        const stored = [localStorage, sessionStorage].flatMap((storage) => Object.values(storage));
        const others = [
          await indexedDB.databases(),
          await caches.keys(),
          document.cookie,
          history.state,
          location.href,
        ];
        return [...stored, JSON.stringify(others)].join('\n');
      }),
    );
  const { privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
  const pem = (rest = {}) => privateKey.export({ type: 'pkcs1', format: 'pem', ...rest });

  await openLab(page);
  await paste(page, pem());
  await expect(page.getByRole('main').getByRole('alert')).toContainText('a private key, not a message');
  await readStorage();
  await button(page, 'Undo').click();
  await button(page, 'Keys').click();
  await button(page, 'Generate the key').click();
  const generated = createPrivateKey(await downloaded(page, 'Download the private key'));
  await page.getByLabel('Domain', { exact: true }).fill('list.example');
  await page.getByRole('radio', { name: 'Import' }).check();
  await page.getByLabel('Private key').fill(pem({ cipher: 'aes-128-cbc', passphrase: 'secret' }));
  await button(page, 'Import the key').click();
  await expect(page.getByRole('dialog')).toContainText('This key is encrypted');
  await page.getByLabel('Private key').fill(pem());
  await button(page, 'Import the key').click();
  await expect(page.getByRole('region', { name: 's1._domainkey.list.example' })).toContainText('It signs at hop 2');
  await page.keyboard.press('Escape');
  await expectResult(page, 'PASS');
  const caseFile = await downloaded(page, 'Download as a case');
  expect(Object.keys(openCase(caseFile).keys)).toEqual(['s1._domainkey.author.example', 's1._domainkey.list.example']);
  await readStorage();
  await button(page, 'Open in the debugger').click();
  await expect(verdict(page)).toContainText('The keys came from the lab');
  // The debugger installs its service worker when idle. Waiting for it has every run look at its requests too.
  await page.evaluate(() => navigator.serviceWorker.ready);
  await readStorage();

  // Each run of base64 is decoded too, and each secret is looked for in every usual notation.
  const text = [...seen, caseFile].join('\n');
  const decoded = text.match(/[\w+/-]{40,}/g).map((run) => Buffer.from(run, 'base64').toString('latin1'));
  const haystack = [text, ...decoded].join('\n');
  expect(haystack).toContain('DKIM2-Signature: i=2');
  for (const key of [generated, privateKey]) {
    const secret = Buffer.from(key.export({ format: 'jwk' }).d, 'base64url').subarray(0, 12);
    const asObject = JSON.stringify([...secret]).slice(1, -1);
    const notations = ['latin1', 'hex', 'base64', 'base64url'].map((encoding) => secret.toString(encoding));
    for (const needle of [...notations, asObject, 'PRIVATE KEY', '"secret"']) expect(haystack).not.toContain(needle);
  }
  const isForPage =
    /^GET (?:blob:)?http:\/\/127\.0\.0\.1:\d+\/(?:lab|icon\.svg|service-worker\.js|(?:_next|workers)\/\S+|[\da-f-]{36})? $/;
  expect(seen.filter((line) => /^[A-Z]+ \S*http/.test(line) && !isForPage.test(line))).toEqual([]);
});

test('keys, exports and the test pack work on plain HTTP', async ({ page, baseURL }) => {
  await openLab(page, `${baseURL.replace('127.0.0.1', 'plain.test')}lab`);
  expect(await page.evaluate(() => [typeof crypto.subtle, typeof navigator.clipboard])).toEqual([
    'undefined',
    'undefined',
  ]);
  await button(page, 'Keys').click();
  await page.getByRole('radio', { name: 'RSA' }).check();
  await button(page, 'Generate the key').click();
  const record = page.getByRole('region', { name: 'DNS record' });
  await expect(record).toContainText('k=rsa', { timeout: 60_000 });
  await button(page, 'Copy the record').click();
  await expect(page.getByText('Copied')).toBeAttached();
  await page.getByText('Export for Stalwart').click();
  await page.getByLabel('Domain id in Stalwart').fill('b');
  const exported = JSON.parse(await downloaded(page, 'Download the JSON'));
  expect(exported).toMatchObject({ '@type': 'Dkim1RsaSha256', selector: 's1', domainId: 'b' });
  expect(createPrivateKey(exported.privateKey.secret).asymmetricKeyDetails.modulusLength).toBe(2048);
  await page.keyboard.press('Escape');
  await expectResult(page, 'PASS');
  expect(`${await downloaded(page, 'Download the message')}`).toContain('s=s1:rsa-sha256:');

  await button(page, 'Download a test pack').click();
  const files = unzipSync(await downloaded(page, 'Download the zip'));
  expect(Object.keys(files)).toContain('dkim2-test-pack/broken/body-relaxed/hashed/m2.body.bin');
});

for (const width of [1440, 390]) {
  test(`is accessible and works from the keyboard at ${width} px`, async ({ page }) => {
    await page.setViewportSize({ width, height: 900 });
    await openLab(page);
    await expectAccessible(page);
    await hop(page, 2).getByLabel('Break it').press('ArrowDown');
    await expectResult(page, 'FAIL');
    await button(page, 'Plain forward').press('Enter');
    await expect(hop(page, 3)).toContainText('Plain forward');
    await hop(page, 3).getByRole('radio', { name: 'Changes' }).press('ArrowLeft');
    await expect(hop(page, 3).getByRole('checkbox', { name: 'SHA-512' })).toBeVisible();
    await expectResult(page, 'FAIL');
    await expectAccessible(page);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(width);
    await button(page, 'Keys').press('Enter');
    await page.getByLabel('Selector').press('Enter');
    await page.getByText('Export for Stalwart').press('Enter');
    await expectAccessible(page);
  });
}

test('the debugger loads nothing of the lab', async ({ page, context }) => {
  const urls = new Set<string>();
  context.on('request', (request) => /\.js(?:$|[?#])/.test(request.url()) && urls.add(request.url()));
  // Fetched again, because the browser forgets a response's body when the page navigates.
  const readScript = async (url: string) => (await context.request.get(url)).text();
  const loadedLab = async () =>
    /Break it|practice key|stalwart-cli|Signing needs the/.test(`${await Promise.all([...urls].map(readScript))}`);
  await openDebugger(page);
  await page.waitForLoadState('networkidle');
  expect(await loadedLab()).toBe(false);
  await openLab(page);
  expect(await loadedLab()).toBe(true);
});
