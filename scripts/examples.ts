// Writes the examples as case files. Keys and times are fixed, so a run changes nothing unless the code has.

import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { analyze } from '../lib/analyze.ts';
import { bytesToOctets, textToBytes } from '../lib/base/octets.ts';
import { buildChain, envelopeOf, type HopPlan } from '../lib/lab/build-chain.ts';
import { demoKey } from '../lib/lab/demo-key.ts';
import { addFields, appendLines, editBody } from '../lib/lab/edit.ts';
import { seededRsaKey } from '../lib/lab/keys/practice-key.ts';
import { authorHop, listHop, planHop, SENT_AT, sending, TEAM } from '../lib/lab/plan-hop.ts';
import { mailman3 } from '../lib/lab/relays/mailman.ts';
import { MIME_SAMPLE_MESSAGE } from '../lib/lab/sample.ts';
import { headerToBytes, parseMessage } from '../lib/mail/message.ts';
import { signDkim1 } from '../lib/protocol/dkim1/sign.ts';
import { givenKeys } from '../lib/protocol/keys/source.ts';
import type { AnalyzeOptions } from '../lib/protocol/options.ts';
import { writeCaseFile } from '../lib/share/case-file.ts';
import { signEarly } from '../lib/testing/early-signer.ts';

const lines = (...all: string[]) => all.map((line) => `${line}\r\n`).join('');

const FIELDS = [
  'From: Ann <ann@author.example>',
  'To: team@list.example',
  'Subject: Interop on Saturday',
  'Date: Fri, 18 Dec 2026 09:00:00 +0000',
  'Message-ID: <saturday@author.example>',
  'MIME-Version: 1.0',
  'Content-Type: text/plain; charset=utf-8',
];
const BODY = lines(
  'Hello all,',
  '',
  'We meet on Saturday at ten. The plan:',
  '',
  '  1. Everyone signs the same three messages.',
  '  2. Everyone verifies everyone else.',
  '  3. We find out whose bytes differ.',
  '',
  'Bring a laptop and your signer.',
  '',
  'Ann',
);
const MESSAGE = textToBytes(lines(...FIELDS, '') + BODY);

const listKey = await seededRsaKey('list.example', 2048);
const authorKey = await demoKey('author.example');

const author = await authorHop();
const list = await listHop({ keys: [[listKey]] });

interface Example {
  message: Uint8Array;
  records: Record<string, string>;
  options?: AnalyzeOptions;
}

/** By default the message is delivered just as its last hop sent it. */
async function delivered(hops: HopPlan[], options: AnalyzeOptions = {}, original = MESSAGE): Promise<Example> {
  return { ...(await buildChain(original, hops)), options: { ...envelopeOf(hops.at(-1)), ...options } };
}

async function headersOnly(): Promise<Example> {
  const { message, records } = await buildChain(MESSAGE, [author, list]);
  return { message: headerToBytes(parseMessage(message).fields), records };
}

async function bounce(): Promise<Example> {
  const returned = await buildChain(MESSAGE, [author]);
  const part = (type: string, ...content: string[]) => lines('--report', `Content-Type: ${type}`, '', ...content);
  const report = [
    lines('From: Mail Delivery <postmaster@list.example>', 'To: ann@author.example', 'Subject: Undelivered mail'),
    lines('MIME-Version: 1.0', 'Content-Type: multipart/report; report-type=delivery-status; boundary=report', ''),
    part('text/plain', 'The list is closed for the holidays.'),
    part(
      'message/delivery-status',
      'Reporting-MTA: dns; list.example',
      '',
      'Final-Recipient: rfc822; team@list.example',
      'Action: failed',
      'Status: 5.2.1',
    ),
    part('message/rfc822', bytesToOctets(returned.message)),
    lines('--report--'),
  ].join('');
  const built = await delivered(
    [await planHop('list.example', { mailFrom: '<>', rcptTo: ['ann@author.example'] }, { time: SENT_AT + 120 })],
    {},
    textToBytes(report),
  );
  return { ...built, records: { ...returned.records, ...built.records } };
}

function march(): Example {
  const tagged = [
    ...FIELDS.map((field) => field.replace('Subject:', 'Subject: [team]')),
    'List-Id: <team.list.example>',
  ];
  const recipe = { h: { subject: ['Interop on Saturday'], 'list-id': [] }, b: [[1, 11]] };
  const message = signEarly(
    [
      {
        domain: 'author.example',
        key: authorKey,
        time: SENT_AT,
        mailFrom: 'ann@author.example',
        rcptTo: 'team@list.example',
        fields: FIELDS,
        body: BODY,
      },
      {
        domain: 'list.example',
        key: listKey,
        time: SENT_AT + 60,
        mailFrom: 'team-bounces@list.example',
        rcptTo: 'bo@reader.example',
        fields: tagged,
        body: BODY + lines('--', 'team mailing list'),
        recipe,
      },
    ],
    { family: 'clayton-08', order: 'interleaved', blank: 'json' },
  );
  return {
    message,
    records: { 'ed25519._domainkey.author.example': authorKey.record, 'rsa._domainkey.list.example': listKey.record },
  };
}

const hybrid = [[authorKey, await demoKey('author.example', 'mldsa44')]];
const toAlias = { mailFrom: 'ann@author.example', rcptTo: ['bo@alumni.example'] };
const alias = await planHop('alumni.example', { nextDomain: 'hosting.example' }, { time: SENT_AT + 60 });
const host = await planHop(
  'hosting.example',
  { mailFrom: 'forward@hosting.example', rcptTo: ['bo@reader.example'] },
  { time: SENT_AT + 60, edit: addFields('Resent-To: bo@reader.example') },
);
const gateway = await planHop('list.example', list.route, {
  time: SENT_AT + 60,
  nullRecipe: true,
  edit: editBody((body) => body.replace('Bring a laptop and your signer.', '[removed by policy]')),
});
const scanned = appendLines('', 'This message was scanned for viruses.', 'https://scanner.example/report');
const throughMailman = await authorHop({
  route: sending('zoe@author.example', TEAM),
  tamper: mailman3('list.example'),
});

const EXAMPLES: [id: string, title: string, summary: string, example: Example][] = [
  ['single-hop', 'A single hop', 'One author, one signature: passes', await delivered([author])],
  ['mailing-list', 'A mailing list', 'A tag and a footer, undone by a recipe: passes', await delivered([author, list])],
  [
    'three-hops',
    'Three hops with nd=',
    'A forwarder hands over to its host: passes',
    await delivered([{ ...author, route: toAlias }, alias, host]),
  ],
  [
    'post-quantum',
    'Post-quantum',
    'Ed25519 and ML-DSA-44 together: passes',
    await delivered([{ ...author, keys: hybrid, hashes: [['sha256', 'sha512']] }]),
  ],
  [
    'dkim1',
    'DKIM1 beside DKIM2',
    'The list breaks DKIM1, and m=1 recovers it',
    await delivered([author, list], {}, await signDkim1(MESSAGE, 'author.example', authorKey)),
  ],
  ['bounce', 'A bounce', 'The returned message is checked too: passes', await bounce()],
  [
    'tampered-body',
    'A tampered body',
    'Lines added after the last signature: fails',
    await delivered([author, { ...list, tamper: scanned }]),
  ],
  [
    'bad-signature',
    'A bad signature',
    'The list signs the wrong octets: fails',
    await delivered([author, { ...list, mistake: 'sig-interleaved' }]),
  ],
  [
    'replay',
    'A replay',
    'Sent on to someone it was not signed for: fails',
    await delivered([author, list], { rcptTo: ['victim@elsewhere.example'] }),
  ],
  [
    'unsigned-list',
    'A list without DKIM2',
    'Mailman-like changes to MIME mail: fails',
    await delivered([throughMailman], {}, await signDkim1(MIME_SAMPLE_MESSAGE, 'author.example', authorKey)),
  ],
  [
    'other-draft',
    'Two drafts disagree',
    'Signed by the rules of -04: fails today',
    await delivered([{ ...author, mistake: 'header-other-draft' }]),
  ],
  ['null-recipe', 'A null recipe', 'A change that cannot be undone: permerror', await delivered([author, gateway])],
  [
    'bad-recipe',
    'A recipe that counts from 0',
    'Line numbers that are off by one: permerror',
    await delivered([author, { ...list, mistake: 'recipe-zero-based' }]),
  ],
  ['headers-only', 'Headers only', 'No body to hash: incomplete', await headersOnly()],
  ['clayton-08', 'An older wire format', 'As it was in March 2026: passes', march()],
];

rmSync('public/examples', { recursive: true, force: true });
mkdirSync('public/examples');
const index = [];
for (const [id, title, summary, { message, records, ...example }] of EXAMPLES) {
  const options = { now: SENT_AT + 300, ...example.options };
  const { result, keys } = await analyze(message, options, givenKeys(records));
  const answers = Object.fromEntries(keys.map(({ name, records }) => [name, { records: records ?? [] }]));
  writeFileSync(
    `public/examples/${id}.dkim2.json`,
    writeCaseFile({ input: message, options, keys: answers, view: {} }),
  );
  index.push({ id, title, summary, result });
}
writeFileSync('components/debugger/examples.json', `${JSON.stringify(index, null, 2)}\n`);
