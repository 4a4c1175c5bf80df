// Chains with one fault at a known place. They are signed by hand, so the truth owes nothing to the code under test.
import fc from 'fast-check';
import { edKey, FROM, type HandHop, handSigned, hashOf, KEY, NOW, nameOf, path } from './hand-signer.ts';

type Step = { c: [number, number] } | { d: string[] };

interface Mail {
  fields: string[];
  lines: string[];
}

/** What one hop does to the message, apart from its fault. */
interface Edit {
  word: string;
  hasBanner: boolean;
  rewritesLink: boolean;
  namesItself: boolean;
}

interface Revised extends Mail {
  recipe: { h: Record<string, Step[]>; b: Step[] };
}

const domainOf = (i: number) => `${'abcdef'[i - 1]}.example`;
const joined = (lines: readonly string[], end = '\r\n') => lines.map((line) => line + end).join('');
const headerOf = (fields: readonly string[]) =>
  joined(fields.toReversed().sort((a, b) => nameOf(a).localeCompare(nameOf(b))));

function original(words: readonly string[]): Mail {
  const prose = words.map((word, at) => (at % 5 === 4 ? '' : `${word} is line ${at} of the notes.`));
  const link = '  The "plan": https://docs.example/start';
  return {
    fields: [FROM, 'comments:upper', 'comments:lower', 'subject:The "big" plan'],
    lines: ['Hello all,', ...prose.toSpliced(prose.length >> 1, 0, link), 'Ann'],
  };
}

function revised({ fields, lines }: Mail, { word, hasBanner, rewritesLink, namesItself }: Edit, i: number): Revised {
  const banner = hasBanner ? [`Notice ${word}${i}`, ''] : [];
  const link = lines.findIndex((line) => line.includes('"plan"'));
  const linked = lines[link] ?? '';
  const kept = rewritesLink ? lines.with(link, linked.replace(/https:.*/, `https://click.test/${word}${i}`)) : lines;
  const top = banner.length;
  const b: Step[] = rewritesLink
    ? [{ c: [top + 1, top + link] }, { d: [linked] }, { c: [top + link + 2, top + lines.length] }]
    : [{ c: [top + 1, top + lines.length] }];
  const subject = fields.find((field) => field.startsWith('subject:'))?.slice('subject:'.length) ?? '';
  return {
    fields: [`k${i}:${word}`, ...fields.map((field) => field.replace(/^subject:/, `subject:[${word}] `))],
    lines: [...banner, ...kept, '-- ', namesItself ? `Sent through ${domainOf(i)}` : `Footer ${word}${i}`],
    recipe: { h: { [`k${i}`]: [], subject: [{ d: [subject] }] }, b },
  };
}

interface HopFault {
  /** It can be made only by a hop that revises the message. */
  needsRecipe?: boolean;
  edit?: Partial<Edit>;
  make(own: Revised, received: Mail, i: number): Partial<HandHop>;
}

const ofRecipe = (spoil: (recipe: Revised['recipe']) => unknown, edit: Partial<Edit> = {}): HopFault => ({
  needsRecipe: true,
  edit,
  make: ({ recipe }) => ({ recipe: spoil(recipe) }),
});
const ofRanges = (spoil: (from: number, to: number) => number[], edit: Partial<Edit> = {}) =>
  ofRecipe(({ h, b }) => ({ h, b: b.map((step) => ('c' in step ? { c: spoil(...step.c) } : step)) }), edit);
const ofLiterals = (spoil: (text: string) => string) =>
  ofRecipe(({ h, b }) => ({ h, b: b.map((step) => ('d' in step ? { d: step.d.map(spoil) } : step)) }), {
    rewritesLink: true,
  });
const ofHashes = (header: (own: Mail) => string, body: (own: Mail) => string): HopFault => ({
  make: (own) => ({ instance: { h: `sha256:${hashOf(header(own))}:${hashOf(body(own))}` } }),
});
const rightHeader = ({ fields }: Mail) => headerOf(fields);
const rightBody = ({ lines }: Mail) => joined(lines);
const ofInput = (spoil: (input: string) => string): HopFault => ({
  make: () => ({ sign: (input) => KEY.sign(spoil(input)) }),
});

const HOP_FAULTS: Record<string, HopFault> = {
  'ranges in the old numbers': ofRanges((from, to) => [from - 2, to - 2], { hasBanner: true }),
  'ranges that end early': ofRanges((from, to) => [from, to - 1]),
  'ranges that end late': ofRanges((from, to) => [from, to + 1]),
  'a range past the end': ofRanges((from, to) => [from, to + 40], { rewritesLink: false }),
  'literals escaped twice': ofLiterals((text) => JSON.stringify(text).slice(1, -1)),
  'trimmed literals': ofLiterals((text) => text.trim()),
  'literals that are lost': ofLiterals(() => 'gone'),
  'a recipe without its body': ofRecipe(({ h }) => ({ h }), { rewritesLink: false }),
  'a recipe without its header': ofRecipe(({ b }) => ({ b })),
  'single quotes': {
    needsRecipe: true,
    make: ({ recipe }) => ({
      instance: { r: btoa(JSON.stringify(recipe).replace(/\\"|"/g, (mark) => (mark === '"' ? "'" : '"'))) },
    }),
  },
  'hashes taken before the edit': {
    needsRecipe: true,
    make: (_, received) => ({
      instance: { h: `sha256:${hashOf(rightHeader(received))}:${hashOf(rightBody(received))}` },
    }),
  },
  'no new instance': {
    needsRecipe: true,
    edit: { rewritesLink: false, namesItself: true },
    make: () => ({ recipe: undefined }),
  },
  'a space after each colon': ofHashes((own) => rightHeader(own).replace(/^[^:]+:/gm, '$& '), rightBody),
  'one field of each name, with LF': ofHashes(
    ({ fields }) => headerOf(fields.filter((field) => field !== 'comments:upper')).replaceAll('\r', ''),
    rightBody,
  ),
  'a body with LF': ofHashes(rightHeader, ({ lines }) => joined(lines, '\n')),
  'trimmed body lines': ofHashes(rightHeader, ({ lines }) => joined(lines.map((line) => line.trim()))),
  'a signing input with LF': ofInput((input) => input.replaceAll('\r', '')),
  'a signing input in lower case, with a space after each name': ofInput((input) =>
    input.toLowerCase().replace(/^[^:]+:/gm, '$& '),
  ),
  'a clock that is ahead': { make: () => ({ signature: { t: NOW + 3 * 86_400 } }) },
  'a MAIL FROM outside its domain': {
    needsRecipe: true,
    make: (_own, _received, i) => ({ signature: { mf: path(`x@elsewhere${i}.test`) } }),
  },
};

const RELAY_FAULTS: Record<string, (mail: Mail) => Mail> = {
  'a relay’s footer': ({ fields, lines }) => ({ fields, lines: [...lines, '', 'Scanned for viruses'] }),
  'a relay’s banner': ({ fields, lines }) => ({ fields, lines: ['CAUTION: external mail', '', ...lines] }),
  'a relay’s tag': ({ fields, lines }) => ({
    lines,
    fields: fields.map((field) => field.replace(/^subject:/, 'subject:[EXT] ')),
  }),
  'a changed word': ({ fields, lines }) => ({
    fields,
    lines: lines.map((line) => line.replace('Hello all', 'Hello you')),
  }),
  'a lost line': ({ fields, lines }) => ({ fields, lines: lines.filter((line) => !line.includes(' line 1 ')) }),
};

const KEY_FAULTS: Record<string, string[]> = { 'a missing key': [], 'a revoked key': ['k=ed25519; p='] };

export interface FaultyChain {
  fault: string;
  /** As the report's `blame` has it. */
  truth: { party: 'hop' | 'relay' | 'key'; i: number };
  message: string;
  /** The author's copy, without a signature. */
  sent: string;
  records: Record<string, string[]>;
}

/** `at` picks the place of the fault. */
function faultyChain(fault: string, at: number, words: readonly string[], edits: readonly Edit[]): FaultyChain {
  const [ofHop, ofRelay] = [HOP_FAULTS[fault], RELAY_FAULTS[fault]];
  const count = edits.length + 1;
  const lowest = ofHop?.needsRecipe ? 2 : 1;
  const i = lowest + (at % (count - lowest + 1));
  const first = original(words);
  const hops: HandHop[] = [];
  let mail = first;
  for (let hop = 1; hop <= count; hop++) {
    const edit = edits[hop - 2];
    const own = edit ? revised(mail, { ...edit, ...(hop === i && ofHop?.edit) }, hop) : mail;
    hops.push({ ...own, body: joined(own.lines), ...(hop === i && ofHop?.make(own as Revised, mail, i)) });
    mail =
      hop === i && ofRelay
        ? ofRelay({ fields: own.fields, lines: own.lines })
        : { fields: own.fields, lines: own.lines };
  }
  const [signatures = ''] = /^(?:(?:dkim2-signature|message-instance):.*\r\n)+/.exec(handSigned(...hops)) ?? [];
  const trace = ofRelay ? `Received: from ${domainOf(i)} by mx.relay.test; Fri, 18 Dec 2026 09:00:00 +0000\r\n` : '';
  const text = ({ fields, lines }: Mail) => `${joined(fields)}\r\n${joined(lines)}`;
  const records = Object.fromEntries([1, 2, 3, 4, 5].map((hop) => [`s._domainkey.${domainOf(hop)}`, [KEY.record]]));
  if (!ofHop && !ofRelay) records[`s._domainkey.${domainOf(i)}`] = KEY_FAULTS[fault] ?? [edKey(9).record];
  const party = (ofHop && 'hop') || (ofRelay && 'relay') || 'key';
  const message = signatures.replace(`dkim2-signature:i=${i};`, `${trace}$&`) + text(mail);
  return { fault, truth: { party, i }, message, sent: text(first), records };
}

export const REPLACED_KEY = 'a replaced key';
const FAULTS = [...Object.keys({ ...HOP_FAULTS, ...RELAY_FAULTS, ...KEY_FAULTS }), REPLACED_KEY];

const word = fc.stringMatching(/^[a-z]{4,9}$/);
const edit = fc.record({ word, hasBanner: fc.boolean(), rewritesLink: fc.boolean(), namesItself: fc.boolean() });

/** Chains of 2 to 5 hops. */
export const anyFaultyChain = fc
  .tuple(
    fc.noBias(fc.constantFrom(...FAULTS)),
    fc.noBias(fc.nat(59)),
    fc.array(word, { minLength: 6, maxLength: 60, size: 'max' }),
    fc.noBias(fc.array(edit, { minLength: 1, maxLength: 4 })),
  )
  .map((parts) => faultyChain(...parts));
