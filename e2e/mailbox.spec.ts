import { TIME } from '../lib/testing/chains.ts';
import { startJmapServer } from '../lib/testing/jmap-server.ts';
import { startOAuthServer } from '../lib/testing/oauth-server.ts';
import { alert, openInTab, signedFor, signIn } from './delivery.ts';
import { test as base, downloaded, expect, expectAccessible, expectResult } from './fixtures.ts';

const test = base.extend({
  jmap: async ({ dns }, use) => {
    const jmap = await startJmapServer();
    const { message, records } = await signedFor('bo@reader.example', 'Lunch', TIME);
    Object.assign(dns.zone, records);
    jmap.mail = [{ subject: 'Lunch', octets: message }];
    await use(jmap);
    jmap.close();
  },
  /** Starts an authorization server, which the mail server names and whose tokens it takes. */
  startOAuth: async ({ jmap }, use) => {
    let oauth;
    await use(async (settings) => {
      oauth = await startOAuthServer(settings);
      const resource = { resource: jmap.url, authorization_servers: [oauth.url] };
      jmap.published['/.well-known/oauth-protected-resource'] = resource;
      jmap.accepts = async (authorization) => (await oauth.findToken(authorization))?.aud === jmap.url;
      return oauth;
    });
    oauth?.close();
  },
});

const lunch = (page) => page.getByRole('button', { name: 'Lunch', exact: true });
const publicClient = (id, redirectUri) => ({
  client_id: id,
  token_endpoint_auth_method: 'none',
  redirect_uris: [redirectUri],
});

async function signInByOAuth(page, server, { fields = {}, answer = 'Allow' } = {}) {
  const opened = page.context().waitForEvent('page');
  await signIn(page, server, 'OAuth', fields);
  const popup = await opened;
  const closed = popup.waitForEvent('close');
  await popup.getByRole('link', { name: answer }).click({ noWaitAfter: true });
  await closed;
}

test.beforeEach(({ page }) => page.goto('/mailbox'));

test('registers, signs in with PKCE, only reads, and lets the token out nowhere', async ({
  page,
  jmap,
  startOAuth,
  baseURL,
}) => {
  const oauth = await startOAuth({ registration: { enabled: true } });
  const requests = [];
  page.context().on('request', (request) => requests.push(request));
  await expectAccessible(page);
  await signInByOAuth(page, jmap.url);
  expect(await downloaded(page, 'Save as a file: Lunch')).toEqual(jmap.mail[0].octets);
  await expectAccessible(page);
  const debuggerTab = await openInTab(lunch(page));
  await expectResult(debuggerTab, 'PASS');
  await expect(debuggerTab.getByText('taken from JMAP’s receivedAt')).toBeVisible();

  const { authorization } = requests.findLast((request) => request.url().includes('/download/')).headers();
  expect((await oauth.findToken(authorization)).scope).toBe('urn:ietf:params:jmap:core urn:ietf:params:jmap:mail');
  const toOurServer = requests.filter((request) => request.url().startsWith(baseURL));
  const seen = JSON.stringify([
    toOurServer.map((request) => [request.url().split('#')[0], request.headers(), request.postData()]),
    await page.context().storageState({ indexedDB: true }),
    await page.evaluate(() => [{ ...sessionStorage }, location.href]),
    await debuggerTab.evaluate(() => [{ ...sessionStorage }, location.href]),
  ]);
  expect(seen).not.toContain(authorization.replace('Bearer ', ''));
  expect(seen).not.toContain('code=');
  expect([...jmap.methodsCalled]).toEqual(['Email/query', 'Email/get']);
});

test('registers with an initial access token, and says when that is wrong', async ({ page, jmap, startOAuth }) => {
  await startOAuth({ registration: { enabled: true, initialAccessToken: 'api-key' } });
  await page.getByText('OAuth settings').click();
  await signIn(page, jmap.url, 'OAuth', { 'Initial access token': 'wrong' });
  await expect(alert(page)).toContainText('Check the initial access token');
  await signInByOAuth(page, jmap.url, { fields: { 'Initial access token': 'api-key' } });
  await expect(lunch(page)).toBeVisible();
});

test('falls back to the default client id, with the redirect URI that it shows', async ({ page, jmap, startOAuth }) => {
  const redirectUri = await page.getByText(/^http.*\/mailbox$/).innerText();
  const registration = { enabled: true, initialAccessToken: 'api-key' };
  await startOAuth({ registration, clients: [publicClient('dkim2-debugger', redirectUri)] });
  await signInByOAuth(page, jmap.url);
  await expect(lunch(page)).toBeVisible();
});

test('takes a client id, an issuer and a scope, on plain HTTP too, and reports a refusal', async ({
  page,
  jmap,
  startOAuth,
  baseURL,
}) => {
  const address = `${baseURL.replace('127.0.0.1', 'plain.test')}mailbox`;
  const oauth = await startOAuth({ clients: [publicClient('ours', address)] });
  jmap.published = {};
  jmap.accepts = async (authorization) => (await oauth.findToken(authorization))?.scope === 'openid';
  await page.goto(address);
  await expect(alert(page)).toContainText('plain HTTP');
  await page.getByText('OAuth settings').click();
  const fields = { 'Client id': 'ours', 'Authorization server': oauth.url, Scope: 'openid' };
  await signInByOAuth(page, jmap.url, { fields, answer: 'Deny' });
  await expect(alert(page).last()).toContainText('access_denied');
  await signInByOAuth(page, jmap.url);
  await expect(lunch(page)).toBeVisible();
});

test('a pasted token works until it expires, and is forgotten on reload', async ({ page, jmap }) => {
  await signIn(page, jmap.url, 'API token', { Token: 'good-token' });
  await expect(lunch(page)).toBeVisible();
  await page.getByLabel('Account').selectOption('Team');
  await expect(page.getByText('No message was found.')).toBeVisible();
  await page.reload();
  await signIn(page, jmap.url, 'API token', { Token: 'good-token' });
  await expect(lunch(page)).toBeVisible();
  jmap.accepts = async () => false;
  await lunch(page).click();
  await expect(alert(page)).toContainText(/it has expired.*Sign in again/);
  await expect(page.getByLabel('JMAP server')).toHaveValue(jmap.url);
});

test('tells plain HTTP, no OAuth, a CORS refusal and a dead server apart', async ({ page, jmap, baseURL }) => {
  await signIn(page, jmap.url.replace('127.0.0.1', 'plain.test'), 'API token', { Token: 'good-token' });
  await expect(alert(page)).toContainText('does not use HTTPS');
  await signIn(page, jmap.url, 'OAuth');
  await expect(alert(page)).toContainText('publishes no OAuth metadata');
  jmap.allowsOrigins = false;
  await signIn(page, jmap.url, 'API token');
  await expect(alert(page)).toContainText(`(CORS). Its administrator must allow the origin ${new URL(baseURL).origin}`);
  jmap.close();
  await signIn(page, jmap.url, 'API token');
  await expect(alert(page)).toContainText('could not be reached');
});

test('two messages with one Subject and one time are saved under different names', async ({ page, jmap }) => {
  jmap.mail.push(jmap.mail[0]);
  await signIn(page, jmap.url, 'API token', { Token: 'good-token' });
  for (const index of [0, 1]) {
    const save = page.getByRole('button', { name: 'Save as a file: Lunch' }).nth(index);
    const [file] = await Promise.all([page.waitForEvent('download'), save.click()]);
    expect(file.suggestedFilename()).toBe(`Lunch-2026-12-18-090100-M${index}.eml`);
  }
});
