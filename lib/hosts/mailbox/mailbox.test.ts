import { expect, onTestFinished, test } from 'vitest';
import { runAnalysis } from '../../pipeline/run.ts';
import { givenKeys } from '../../protocol/keys/source.ts';
import { TIME, twoHops } from '../../testing/chains.ts';
import { startJmapServer } from '../../testing/jmap-server.ts';
import { appPassword, bearerToken, SignInError } from './credentials.ts';
import { downloadEmail, findEmails, historyOf } from './emails.ts';
import { beginSignIn } from './oauth-sign-in.ts';
import { readServer } from './server-url.ts';
import { openSession } from './session.ts';

const FIRST_PAGE = { accountId: 'own', text: '', position: 0 };

async function start() {
  const server = await startJmapServer();
  onTestFinished(server.close);
  const connect = (token = 'good-token') => openSession(new URL(server.url), bearerToken(token));
  const publishMetadata = (changes) => {
    const metadata = { issuer: server.url, authorization_endpoint: `${server.url}/authorize`, ...changes };
    server.published['/.well-known/oauth-authorization-server'] = metadata;
  };
  const begin = () => beginSignIn(new URL(server.url), { redirectUri: 'https://app.example/mailbox' });
  return { server, connect, publishMetadata, begin };
}

test.each([
  [' mail.example ', 'https://mail.example/'],
  ['mail.example:8443/jmap/session', 'https://mail.example:8443/jmap/session'],
  ['localhost:8080', 'http://localhost:8080/'],
  ['http://127.0.0.1:8080', 'http://127.0.0.1:8080/'],
])('the server %j is %s', (typed, url) => {
  expect(readServer(typed).href).toBe(url);
});

test.each([
  ['http://mail.example', 'does not use HTTPS'],
  ['http://localhost.mail.example', 'does not use HTTPS'],
  ['imaps://mail.example', 'does not use HTTPS'],
  ['https://bo:secret@mail.example', 'without a user name'],
  ['my server', 'such as mail.example.com'],
])('the server %j is refused', (typed, error) => {
  expect(() => readServer(typed)).toThrow(error);
});

test('writes credentials as RFC 6750 and RFC 7617 do', () => {
  expect(bearerToken(' Bearer mF_9.B5f-4.1JqM\n').authorization).toBe('Bearer mF_9.B5f-4.1JqM');
  expect(appPassword('test', '123£').authorization).toBe('Basic dGVzdDoxMjPCow==');
  expect(() => bearerToken('cut sho…')).toThrow('Copy it again');
});

test('lists the accounts that hold mail, the primary one first, and pages through mail in order', async () => {
  const { server, connect } = await start();
  const subjects = Array.from({ length: 100 }, (_, index) => `number ${index}`);
  server.mail = subjects.map((subject) => ({ subject, octets: Buffer.from(subject) }));
  const session = await connect();
  expect(session.accounts.map(({ id }) => id)).toEqual(['own', 'team']);
  const first = await findEmails(session, FIRST_PAGE);
  const second = await findEmails(session, { ...FIRST_PAGE, position: first.nextPosition });
  expect([...first.emails, ...second.emails].map(({ subject }) => subject)).toEqual(subjects);
  expect(second.nextPosition).toBeNull();
});

test('refuses a download that is not of the size that the server gave for the message', async () => {
  const { server, connect } = await start();
  server.mail = [{ subject: 'cut', octets: Buffer.from('abc'), size: 4 }];
  const session = await connect();
  const { emails } = await findEmails(session, FIRST_PAGE);
  await expect(downloadEmail(session, 'own', emails[0])).rejects.toThrow('3 octets for a message of 4');
});

test('names a wrong token, a session without mail, an insecure API and a server that is gone', async () => {
  const { server, connect } = await start();
  await expect(connect('bad-token')).rejects.toThrow(SignInError);
  server.session.apiUrl = 'ftp://127.0.0.1/api';
  await expect(connect()).rejects.toThrow('does not use HTTPS');
  server.session.accounts = {};
  await expect(connect()).rejects.toThrow('has no mail account');
  server.session = 'a home page';
  await expect(connect()).rejects.toThrow('has no JMAP service');
  server.close();
  await expect(connect()).rejects.toThrow('could not be reached');
});

test('does not blame the token for a redirect to another origin', async () => {
  const [first, second] = [await start(), await start()];
  first.server.sessionUrl = `${second.server.url}/jmap/start`;
  await expect(first.connect()).rejects.toThrow(`redirects to ${second.server.url}/jmap/start`);
});

test('asks for the least that reads mail, with PKCE, under the default client id', async () => {
  const { publishMetadata, begin } = await start();
  publishMetadata({ scopes_supported: ['openid', 'offline_access', 'urn:ietf:params:oauth:scope:mail'] });
  const { url, state, finish } = await begin();
  expect(Object.fromEntries(url.searchParams)).toEqual({
    client_id: 'dkim2-debugger',
    redirect_uri: 'https://app.example/mailbox',
    response_type: 'code',
    scope: 'urn:ietf:params:oauth:scope:mail',
    state,
    code_challenge: expect.stringMatching(/^[\w-]{43}$/),
    code_challenge_method: 'S256',
  });
  await expect(finish(new URLSearchParams('code=1&state=other'))).rejects.toThrow('"state"');
});

test.each([
  [{ issuer: 'https://other.example' }, 'calls itself “https://other.example”'],
  [{ issuer: undefined }, 'publishes no OAuth metadata'],
  [{ authorization_endpoint: 'javascript:alert(1)' }, 'does not use HTTPS'],
  [{ code_challenge_methods_supported: ['plain'] }, 'does not offer PKCE'],
])('refuses the metadata %o', async (changes, error) => {
  const { publishMetadata, begin } = await start();
  publishMetadata(changes);
  await expect(begin()).rejects.toThrow(error);
});

test('old mail with no Received field is checked as of its receivedAt', async () => {
  const { message, records } = await twoHops();
  const input = { name: '', bytes: message, history: historyOf({ receivedAt: '2026-12-18T09:01:00Z' }) };
  const { report } = await runAnalysis(input, { strict: true, clock: TIME + 10_000_000 }, givenKeys(records));
  expect([report.result, report.deliveryTime]).toEqual(['pass', { seconds: TIME + 60, source: 'jmap' }]);
});
