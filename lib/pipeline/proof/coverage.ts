// What each signature of a message vouches for.
import { listed } from '../../base/words.ts';
import { dkim1Id } from '../../causes/checked.ts';
import { displayName } from '../../mail/message.ts';
import { signedFields } from '../../protocol/dkim1/canonical.ts';
import type { Dkim1Check } from '../../protocol/dkim1/verify.ts';
import { hopName } from '../../protocol/dkim2/chain.ts';
import type { CheckState } from '../../protocol/dkim2/problems.ts';
import { describeCoverage } from '../../report/dkim1-coverage.ts';
import { hasUnsignedBody } from '../warnings/unsigned-body.ts';
import { dkim2SignedFields, unsignedCopies } from '../warnings/unsigned-duplicate.ts';
import type { Allowance } from './allowance.ts';

export interface SignerCoverage {
  signer: string;
  /** The signature verifies, and vouches for the header and the whole body. */
  isCovered: boolean;
  /** What `remark` is about: "the DKIM1 signature of author.example". */
  subject: string;
  /** What holds and what does not. Empty when all holds. */
  remark: string;
}

interface Outcome {
  holds: boolean;
  /** Completes "the body ...". */
  phrase: string;
  mistake?: string | undefined;
}

const HASH_WORDS = { pass: 'matches its hash', fail: 'does not match its hash' };
const HEADER_WORDS = { pass: 'matches the signature', fail: 'does not match the signature' };
const SIGNATURE_WORDS = { pass: 'verifies', fail: 'does not verify' };

// The DKIM1 faults that leave a verified signature its worth. A mismatch is judged by the state of its check.
const HARMLESS_FAULTS = new Set(['expired', 'body-mismatch', 'body-short', 'signature-mismatch']);

function outcomeOf(id: string, state: CheckState, words: typeof HASH_WORDS, { mistakes }: Allowance): Outcome {
  if (state === 'pass') return { holds: true, phrase: words.pass };
  if (state !== 'fail') return { holds: false, phrase: 'could not be checked' };
  const mistake = mistakes.get(id);
  return { holds: Boolean(mistake), phrase: mistake ? words.pass : words.fail, mistake };
}

/** `outcomes` are keyed by what was checked, such as "the body". Each of `gaps` is a clause on something unsigned. */
function judge(outcomes: Record<string, Outcome>, gaps: readonly string[]) {
  const isCovered = !gaps.length && Object.values(outcomes).every(({ holds }) => holds);
  const clauses = Object.entries(outcomes)
    .filter(([, { mistake }]) => mistake || !isCovered)
    .map(
      ([name, { phrase, mistake }]) => `${name} ${phrase}${mistake ? ` under the signer’s mistake (${mistake})` : ''}`,
    );
  return { isCovered, remark: [...clauses, ...gaps].join('; ') };
}

const copyGaps = (keys: readonly string[]): string[] =>
  keys.length ? [`a second ${listed(keys.map(displayName))} is not signed`] : [];

function dkim1Coverage(check: Dkim1Check, id: string, allowance: Allowance): SignerCoverage {
  const { signature, faults } = check;
  const { fields } = allowance.checked.delivery.message;
  const signer = signature.domain ?? 'an unreadable domain';
  const { unsigned } = describeCoverage(signature, fields);
  const gaps = [
    ...faults.filter(({ code }) => !HARMLESS_FAULTS.has(code)).map(({ message }) => message),
    ...(hasUnsignedBody(check) ? [`l= leaves ${signature.bodyLength ? 'the end' : 'all'} of the body unsigned`] : []),
    ...copyGaps(check.header === 'unchecked' ? [] : unsignedCopies(fields, signedFields(signature, fields))),
    // Signers often leave other fields out, but a list's tag would stay in the Subject unnoticed.
    ...(unsigned.includes('Subject') ? ['h= leaves the Subject unsigned'] : []),
  ];
  const outcomes = {
    [hasUnsignedBody(check) ? 'what l= counts' : 'the body']: outcomeOf(
      `${id}.body`,
      check.body,
      HASH_WORDS,
      allowance,
    ),
    'the header': outcomeOf(`${id}.header`, check.header, HEADER_WORDS, allowance),
  };
  const { isCovered, remark } = judge(outcomes, gaps);
  const outside = isCovered && unsigned.length ? `h= leaves ${listed(unsigned)} unsigned` : '';
  const subject = `for the DKIM1 signature of ${signer}`;
  return { signer, isCovered, subject, remark: [remark, outside].filter(Boolean).join('; ') };
}

/** Only the newest instance describes the octets, so only a signature that covers it can vouch for them. */
function dkim2Coverages(allowance: Allowance): SignerCoverage[] {
  const { verification, delivery } = allowance.checked;
  const { fields } = delivery.message;
  const newest = verification.instances.at(-1);
  const m = newest?.instance.number ?? 0;
  const hashes = newest && {
    'the body': outcomeOf(`${newest.instance.id}.body`, newest.body, HASH_WORDS, allowance),
    'the header': outcomeOf(`${newest.instance.id}.header`, newest.header, HASH_WORDS, allowance),
  };
  const signatures = verification.signatures.filter(({ signature }) => signature.covers === m);
  if (!signatures.length) {
    return hashes
      ? [{ signer: '', subject: `for m=${m}`, ...judge(hashes, ['no signature covers those hashes']) }]
      : [];
  }
  // The format of November 2025 lists the fields that it signs, and may hash the body in the signature itself.
  const hasOwnBodyHash = (id: string) =>
    verification.findings.some(
      ({ code, location, outcome }) => code === 'body-hash' && location.id === id && outcome === 'pass',
    );
  const signed = dkim2SignedFields(fields, verification.chain);
  const gaps = [
    ...copyGaps(signed ? unsignedCopies(fields, signed) : []),
    ...(verification.instances.at(-2)?.instance.number === m ? [`there is more than one m=${m}`] : []),
  ];
  return signatures.map(({ signature, state }) => {
    const signer = hopName(signature);
    const outcomes = {
      ...hashes,
      'the signature': outcomeOf(`${signature.id}.signature`, state, SIGNATURE_WORDS, allowance),
    };
    const bodyGap = hashes || hasOwnBodyHash(signature.id) ? [] : ['no hash of the body matches'];
    return { signer, subject: `for ${signer}`, ...judge(outcomes, [...gaps, ...bodyGap]) };
  });
}

export const signerCoverages = (allowance: Allowance): SignerCoverage[] => [
  ...dkim2Coverages(allowance),
  ...allowance.checked.dkim1.map((check, index) => dkim1Coverage(check, dkim1Id(index), allowance)),
];
