// The search for a failure's cause, in the built library.
import { createHash } from 'node:crypto';
import fc from 'fast-check';
import { bytesToOctets, octetsToBytes } from '../../lib/base/octets.ts';
import { type Edit, editBody } from '../../lib/lab/edit.ts';
import { mailman2, mailman3 } from '../../lib/lab/relays/mailman.ts';
import { mlmmj } from '../../lib/lab/relays/mlmmj.ts';
import { sympa } from '../../lib/lab/relays/sympa.ts';
import { MIME_SAMPLE_MESSAGE, SAMPLE_MESSAGE } from '../../lib/lab/sample.ts';
import { author, chain, type Signed } from '../../lib/testing/chains.ts';
import { clientMail } from '../../lib/testing/client-mail.ts';
import { anyFaultyChain } from '../../lib/testing/faulty-chains.ts';
import { HAND_RECORDS } from '../../lib/testing/hand-reports.ts';
import { handSigned, NOW } from '../../lib/testing/hand-signer.ts';
import { analyzed } from './library.ts';
import { plainMessage } from './mail.ts';
import { against, type Figure, median } from './measure.ts';

const LIST = 'list.example';
const LISTS = [
  mailman3(LIST),
  mailman3(LIST, { mungesFrom: true, addsHeader: true }),
  mailman2(LIST),
  sympa(LIST),
  mlmmj(LIST),
];

/** Changes one letter of the body, which no search can undo. */
const damage = editBody((body) => body.replace(/(?<=^.{40,}?)[a-y]/s, 'z'));

const relayed = (original: Uint8Array, tamper: Edit) => chain([author({ tamper })], original);

async function milliseconds(signed: Signed, isExplained: boolean): Promise<number> {
  const start = performance.now();
  const { diagnoses, unexplained } = await analyzed(signed);
  const time = performance.now() - start;
  if (isExplained ? unexplained || !diagnoses.length : !unexplained)
    throw new Error('The benchmark’s own message is not diagnosed as it should be.');
  return time;
}

async function* listMail(): AsyncGenerator<Figure> {
  const originals = [...Object.values(await clientMail()), SAMPLE_MESSAGE, MIME_SAMPLE_MESSAGE];
  const explained: number[] = [];
  const hopeless: number[] = [];
  for (const original of originals) {
    for (const list of LISTS) explained.push(await milliseconds(await relayed(original, list), true));
    hopeless.push(await milliseconds(await relayed(original, (message) => mailman3(LIST)(damage(message))), false));
  }
  const work = `${explained.length} list messages of under 10 kB, explained`;
  yield { work: `${work}: median`, value: median(explained), unit: 'ms', target: 100 };
  yield { work: `${work}: worst`, value: Math.max(...explained), unit: 'ms', target: 1500 };
  yield {
    work: `${hopeless.length} more with damage that nothing explains: worst`,
    value: Math.max(...hopeless),
    unit: 'ms',
    target: 1500,
  };
}

/** Chains of 2 to 5 hops with one bug or relay, signed with Ed25519. Some of them nothing can explain. */
async function* implementersBugs(): AsyncGenerator<Figure> {
  const times: number[] = [];
  for (const { message, records } of fc.sample(anyFaultyChain, { numRuns: 200, seed: 1 })) {
    const start = performance.now();
    const { blame } = await analyzed({ message: octetsToBytes(message), records }, NOW);
    times.push(performance.now() - start);
    if (!blame.length) throw new Error('The benchmark’s own chain has no fault.');
  }
  const work = `${times.length} chains of under 10 kB with one fault`;
  yield { work: `${work}: median`, value: median(times), unit: 'ms', target: 100 };
  yield { work: `${work}: worst`, value: Math.max(...times), unit: 'ms', target: 1500 };
}

/** The recipe's one range starts 2 lines early, and ends half-way. */
async function oneRangeRepair(): Promise<Figure> {
  const lines = Array.from({ length: 13_000 }, (_, at) => `${`Line ${at} `.padEnd(75, 'x')}\r\n`).join('');
  const revised = { body: `Banner\r\n\r\n${lines}Footer\r\n`, recipe: { b: [{ c: [1, 6000] }] } };
  const signed = { message: octetsToBytes(handSigned({ body: lines }, revised)), records: HAND_RECORDS };
  const start = performance.now();
  const { repairs } = await analyzed(signed, NOW);
  if (!repairs.length) throw new Error('The benchmark’s own recipe is not repaired.');
  return { work: '1 MB with one wrong range, repaired', value: performance.now() - start, unit: 'ms', target: 2000 };
}

/** A text and an attachment of the given size. */
function withAttachment(size: number): Uint8Array {
  const [header, attachment] = bytesToOctets(plainMessage(size)).split('\r\n\r\n');
  const text =
    'Content-Type: text/plain; charset=utf-8\r\nContent-Transfer-Encoding: 8bit\r\n\r\nHello,\r\n\r\nThe plans for the caf\xc3\xa9 are attached.\r\n\r\nAnn\r\n';
  const file = `Content-Type: application/pdf\r\nContent-Transfer-Encoding: base64\r\n\r\n${attachment}`;
  return octetsToBytes(
    `${header}\r\nMIME-Version: 1.0\r\nContent-Type: multipart/mixed; boundary=b\r\n\r\n--b\r\n${text}\r\n--b\r\n${file}\r\n--b--\r\n`,
  );
}

export async function* diagnoses(): AsyncGenerator<Figure> {
  yield* listMail();
  yield* implementersBugs();
  yield await oneRangeRepair();
  const footed = await relayed(withAttachment(1_000_000), sympa(LIST));
  yield {
    work: '1 MB with a footer in its text part, and its attachment rewrapped',
    value: await milliseconds(footed, true),
    unit: 'ms',
    target: 2000,
  };
  const large = await relayed(plainMessage(25_000_000), damage);
  const hashOnce = () => createHash('sha256').update(large.message).digest();
  // The target is what the first release took.
  yield await against(
    '25 MB with damage that nothing explains, against one SHA-256',
    130,
    3,
    () => milliseconds(large, false),
    hashOnce,
  );
}
