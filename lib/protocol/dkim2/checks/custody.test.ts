import { expect, test } from 'vitest';
import { findingsIn, handSigned, path, without } from '../../../testing/hand-signer.ts';

const signedWith = (...tags) => handSigned(...tags.map((signature) => ({ signature })));
const handOver = (nd) => ({ nd, mf: null, rt: null });
const to = (...addresses) => ({ rt: addresses.map(path).join(',') });

test.each([
  [{ mf: path('x@mail.A.example') }, ['pass: <x@mail.A.example> is within d=a.example.']],
  [{ mf: path('x@example') }, ['mf-d-mismatch: <x@example> is not in d=a.example or a subdomain of it.']],
  [{ mf: path('') }, []],
  [{ d: null }, []],
])('sender %#', async (tags, findings) => {
  expect(await findingsIn(signedWith(tags), /Sender/)).toEqual(findings.map((text) => `Sender i1.mf ${text}`));
});

const UNREADABLE = 'unchecked: A tag that it needs cannot be read.';

test.each([
  [
    to('x@z.example', 'x@example'),
    {},
    'i2.mf pass: i=1 sent it to <x@example>, and it was sent on from <from@b.example>.',
  ],
  [
    to('x@sub.b.example', 'Postmaster'),
    {},
    'i2.mf mf-rt-mismatch 1: i=1 sent it to <x@sub.b.example> and <Postmaster>, but it was sent on from <from@b.example>.',
  ],
  [to('x@sub.b.example'), { mf: path('') }, 'i2.d pass: i=1 sent it to <x@sub.b.example>, and b.example signed next.'],
  [
    to('x@sub.b.example'),
    handOver('c.example'),
    'i2.d pass: i=1 sent it to <x@sub.b.example>, and b.example signed next.',
  ],
  [to('x@example'), { mf: path('') }, 'i2.d d-rt-mismatch 1: i=1 sent it to <x@example>, but b.example signed next.'],
  [handOver('B.example'), {}, 'i2.d pass: i=1 named b.example as the next signer.'],
  [handOver('example'), {}, 'i1.nd nd-mismatch: i=1 named example as the next signer, but b.example signed next.'],
  [handOver('b.example'), { d: null }, `i2.mf ${UNREADABLE}`],
  [{ rt: null }, {}, `i2.mf ${UNREADABLE}`],
  [{}, { mf: null }, `i2.mf ${UNREADABLE}`],
  [{}, { mf: path(''), d: null }, `i2.d ${UNREADABLE}`],
])('handover %#', async (first, second, finding) => {
  expect(await findingsIn(signedWith(first, second), /Custody/)).toEqual([`Custody ${finding}`]);
});

test('custody is not checked across a missing signature', async () => {
  const text = without('dkim2-signature:i=1', signedWith({}, {}));
  expect(await findingsIn(text, /Custody/)).toEqual(['Custody i2.mf unchecked: i=1 is missing.']);
});

const envelopeOf = (top, envelope) => findingsIn(signedWith({}, top), /Envelope|MAIL|RCPT/, { envelope });

test('the real envelope is held against the top signature: local part exact, domain caseless', async () => {
  const envelope = { mailFrom: 'from@B.example', rcptTo: ['<y@c.example>', 'Y@c.example', 'no address'] };
  const signed = 'but i=2 signed for <x@c.example> and <y@c.example>.';
  expect(await envelopeOf(to('x@c.example', 'y@c.example'), envelope)).toEqual([
    'MAIL FROM i2.mf pass: The real MAIL FROM, <from@B.example>, is the one signed.',
    'RCPT TO i2.rt pass: The real RCPT TO, <y@c.example>, is the one signed.',
    `RCPT TO i2.rt rcpt-to-mismatch <Y@c.example>: The real RCPT TO was <Y@c.example>, ${signed}`,
    `RCPT TO i2.rt rcpt-to-mismatch no address: The real RCPT TO was no address, ${signed}`,
  ]);
  expect(await envelopeOf({}, { mailFrom: '' })).toEqual([
    'MAIL FROM i2.mf mail-from-mismatch <>: The real MAIL FROM was <>, but i=2 signed for <from@b.example>.',
    'RCPT TO i2.rt unchecked: The real RCPT TO was not given, so a replay would not show.',
  ]);
});

test('an envelope that is not known on either side is not checked', async () => {
  expect(await envelopeOf({ rt: '!' }, { rcptTo: ['x@c.example'] })).toEqual([
    'MAIL FROM i2.mf unchecked: The real MAIL FROM was not given, so a replay would not show.',
    'RCPT TO i2.rt unchecked: rt= cannot be read.',
  ]);
});

test('the top signature may not hand over', async () => {
  expect(await envelopeOf(handOver('c.example'), {})).toEqual([
    'Envelope i2.nd nd-unexpected: The last signature hands over to c.example, which has not signed.',
  ]);
});
