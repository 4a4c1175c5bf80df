// Against a real Cyrus. Run: npx tsx scripts/with-cyrus.ts npx playwright test e2e/cyrus.spec.ts
import { createHmac, randomUUID } from 'node:crypto';
import { alert, deliver, openInTab, signedFor, signIn } from './delivery.ts';
import { downloaded, expect, expectResult, test } from './fixtures.ts';

const cyrus = JSON.parse(process.env.DKIM2_CYRUS ?? 'null');
test.skip(!cyrus, 'Cyrus is not running; see scripts/with-cyrus.ts.');

const BO = 'bo@reader.example';
const login = (password = cyrus.password) => ({ 'User name': cyrus.user, Password: password });
const listed = (page) => page.getByRole('list', { name: 'Messages' }).getByRole('listitem');

/** Cyrus takes a JSON Web Token for an hour after it was issued. */
function tokenIssued(secondsAgo) {
  const claims = { sub: cyrus.user, iat: Math.floor(Date.now() / 1000) - secondsAgo };
  const parts = [{ alg: 'HS256', typ: 'JWT' }, claims].map((part) =>
    Buffer.from(JSON.stringify(part)).toString('base64url'),
  );
  const signature = createHmac('sha256', Buffer.from(cyrus.tokenKey, 'base64')).update(parts.join('.'));
  return [...parts, signature.digest('base64url')].join('.');
}

async function deliverOne() {
  const subject = `s${randomUUID().slice(0, 8)}`;
  const signed = await signedFor(BO, subject);
  await deliver(cyrus.lmtpPort, BO, signed.message, { lmtp: true });
  return { subject, ...signed };
}

test.beforeEach(({ page }) => page.goto('/mailbox'));

test('a message opens with the very octets that were delivered, and is not marked as read', async ({ page, dns }) => {
  const { subject, message, records } = await deliverOne();
  Object.assign(dns.zone, records);
  await signIn(page, cyrus.url, 'App password', login());
  const stored = await downloaded(page, `Save as a file: ${subject}`);
  expect(stored.subarray(-message.length)).toEqual(message);
  // What stands above it is the trace fields that Cyrus adds on delivery.
  expect(`${stored.subarray(0, -message.length)}`).toMatch(/^(?:(?:Return-Path:|Received:|X-[\w-]+:|[ \t]).*\r\n)+$/);
  await expectResult(await openInTab(page.getByRole('button', { name: subject, exact: true })), 'PASS');

  const query = ['Email/query', { accountId: cyrus.user, filter: { hasKeyword: '$seen' } }, 'seen'];
  const answer = await page.request.post(`${cyrus.directUrl}/jmap/`, {
    headers: { authorization: `Bearer ${tokenIssued(5)}` },
    data: { using: ['urn:ietf:params:jmap:core', 'urn:ietf:params:jmap:mail'], methodCalls: [query] },
  });
  expect((await answer.json()).methodResponses[0][1].ids).toEqual([]);
});

test('finds a message by a word and by its Message-ID, with a token', async ({ page }) => {
  const [first, second] = [await deliverOne(), await deliverOne()];
  await signIn(page, cyrus.url, 'API token', { Token: tokenIssued(5) });
  const searches = { [first.subject]: first.subject, [`<${second.subject}@author.example>`]: second.subject };
  for (const [text, subject] of Object.entries(searches)) {
    await page.getByRole('searchbox').fill(text);
    // Cyrus indexes new mail a moment after it arrives.
    await expect(async () => {
      await page.getByRole('button', { name: 'Search' }).click();
      await expect(listed(page)).toHaveText([new RegExp(subject)], { timeout: 2000 });
    }).toPass({ timeout: 30_000 });
  }
});

test('names an expired token, a wrong password, and the CORS refusal of Cyrus without its proxy', async ({ page }) => {
  await signIn(page, cyrus.url, 'API token', { Token: tokenIssued(7200) });
  await expect(alert(page)).toContainText('refused the token: it has expired');
  await signIn(page, cyrus.url, 'App password', login('wrong'));
  await expect(alert(page)).toContainText('refused the user name or password');
  await signIn(page, cyrus.directUrl, 'App password', login());
  await expect(alert(page)).toContainText('answer OPTIONS without a sign-in');
});
