/** The states of a check. `unchecked` always comes with a reason. */
export const STATES = ['pass', 'fail', 'permerror', 'temperror', 'unchecked'] as const;
export type CheckState = (typeof STATES)[number];

export const RESULTS = ['pass', 'fail', 'permerror', 'temperror', 'none', 'localpass', 'incomplete'] as const;
export type Result = (typeof RESULTS)[number];

export interface Wording {
  /** Problems decide in the order of their step. */
  step: number;
  state: Exclude<Result, 'pass' | 'incomplete'>;
  /** In draft -08's numbering, the newest whose text is known. */
  section: string;
  /** `<x>` is the field's number; `<y>` is the fault's value. */
  text: string;
}

const MI = 'Message-Instance m=<x>';
const DS = 'DKIM2-Signature i=<x>';

const row = (step: number, state: Wording['state'], section: string, text: string): Wording => ({
  step,
  state,
  section,
  text,
});
const instanceForm = (text: string) => row(1, 'permerror', '14.2', `${MI} ${text}`);
const signatureForm = (text: string) => row(1.5, 'permerror', '14.2', `${DS} ${text}`);
const custody = (text: string) => row(3, 'fail', '14.4', `${DS} ${text}`);
const key = (text: string) => row(4, 'permerror', '14.5', `${DS} public key <y> ${text}`);
const from = (state: Wording['state'], text: string) => row(6, state, '14.8', `${DS} ${text}`);

const HASH_STEP = 5;

/** The standard strings, in the standard order. A draft may override any row. */
export const STANDARD_STRINGS = {
  'no-fields': row(0, 'none', '14.2', 'No DKIM2 header fields found'),
  'limit-exceeded': row(0, 'permerror', '20', 'Message is past the limit of <y>'),

  'instance-missing': instanceForm('missing'),
  'instance-syntax': instanceForm('syntax error'),
  'instance-tag-missing': instanceForm('tag=<y> missing'),
  'instance-unsigned': instanceForm('is not signed'),
  'instance-duplicated': instanceForm('is duplicated'),
  'hash-algorithm-duplicated': instanceForm('has a duplicate hash algorithm'),
  'recipe-json': instanceForm('contains invalid JSON'),
  'recipe-step': instanceForm('recipe <y> is invalid'),
  'recipe-too-complex': instanceForm('JSON is unacceptably complex'),
  'signature-missing': signatureForm('missing'),
  'signature-syntax': signatureForm('syntax error'),
  'signature-tag-missing': signatureForm('tag=<y> missing'),
  'signature-tag-unexpected': signatureForm('tag=<y> was unexpected'),
  'signature-duplicated': signatureForm('is duplicated'),
  'exploded-first': signatureForm('has an exploded flag'),
  'selector-duplicated': signatureForm('has a duplicate selector'),
  'too-many-selectors': signatureForm('has more selectors than allowed'),

  expired: row(2, 'fail', '14.3', `${DS} signature expired`),
  future: row(2, 'fail', '14.3', `${DS} signature is from the future`),

  'nd-unexpected': custody('unexpected nd= tag'),
  'mail-from-mismatch': custody('MAIL FROM <y> did not match'),
  'rcpt-to-mismatch': custody('RCPT TO <y> did not match'),
  'nd-mismatch': custody('nd= does not match'),
  'mf-rt-mismatch': custody('mf= does not match the rt= of i=<y>'),
  'd-rt-mismatch': custody('d= does not match the rt= of i=<y>'),
  'mf-d-mismatch': custody('mf= and d= do not match'),

  'key-unavailable': { ...key('could not be fetched'), state: 'temperror' },
  'key-missing': key('does not exist'),
  'key-multiple': key('has multiple records'),
  'key-syntax': key('has a syntax error'),
  'key-algorithm-mismatch': key('algorithm mismatch'),
  'key-revoked': key('has been revoked'),
  'key-malformed': key('is malformed'),
  'key-too-short': key('too short'),
  'signature-incorrect': row(4, 'fail', '14.6', `${DS} selector <y> incorrect signature`),
  'no-signature-group': row(4, 'fail', '14.6', `${DS} no group of signatures passed`),
  'signature-algorithm-unknown': row(4, 'permerror', '14.6', `${DS} selector <y> algorithm unknown`),
  'signature-body-mismatch': row(4, 'fail', '14.6', `${DS} body hash mismatch`),

  'header-mismatch': row(HASH_STEP, 'fail', '14.7', `${MI} header hash <y> mismatch`),
  'body-mismatch': row(HASH_STEP, 'fail', '14.7', `${MI} body hash <y> mismatch`),
  'no-hash-group': row(HASH_STEP, 'fail', '14.7', `${MI} no group of hashes passed`),
  'hash-algorithm-unknown': row(HASH_STEP, 'permerror', '14.7', `${MI} algorithm <y> unknown`),
  'field-uncovered': row(HASH_STEP, 'fail', '14.7', `${MI} does not cover every <y> field`),
  'part-mismatch': row(HASH_STEP, 'fail', '14.7', `${MI} part <y> hash mismatch`),
  'recipe-range': row(HASH_STEP, 'permerror', '5', `${MI} recipe <y> is invalid`),

  'from-multiple': from('fail', 'From has more than one address'),
  'from-literal': from('fail', 'From uses a domain literal'),
  'from-not-authentic': from('fail', 'matching From is not authentic'),
  'policy-strict': from('fail', 'From <y> forbids subdomain signing'),
  'policy-multiple': from('permerror', 'multiple records for <y> policy'),
  'policy-malformed': from('permerror', 'policy for <y> has a syntax error'),
  'policy-unavailable': from('temperror', 'policy for <y> unavailable'),
  'modified-despite-flag': row(6, 'fail', '11.8 of -06', 'Message has been modified despite a donotmodify request'),
  'exploded-despite-flag': row(6, 'fail', '11.8 of -06', 'Message has been exploded despite a donotexplode request'),

  'null-recipe': row(7, 'permerror', '13', `${MI} has a null recipe`),
  'null-recipe-trusted': row(8, 'localpass', '13', `${MI} has a null recipe`),
} as const satisfies Record<string, Wording>;

export type ProblemCode = keyof typeof STANDARD_STRINGS;
export type WordingChanges = Partial<Record<ProblemCode, Partial<Wording>>>;

/** The field that a fault is about. */
export interface FaultLocation {
  /** `m2` or `i1`; empty for the message as a whole. */
  id: string;
  number: number;
}

export const WHOLE_MESSAGE: FaultLocation = { id: '', number: 0 };

/** Something wrong, before a draft has put it into words. */
export interface Fault {
  code: ProblemCode;
  location: FaultLocation;
  /** The tag or check within the location: `mf`, `header`. */
  part?: string | undefined;
  value?: string | number | undefined;
  /** The DNS name of the key, for a fault in a key or a signature value. */
  keyName?: string | null | undefined;
  /** One sentence on this very case. */
  detail: string;
}

export interface Problem extends Fault {
  state: Wording['state'];
  message: string;
  section: string;
}

export const wordingOf = (code: ProblemCode, changes: WordingChanges): Wording => ({
  ...STANDARD_STRINGS[code],
  ...changes[code],
});

const CODES = Object.keys(STANDARD_STRINGS);

/** Words each fault and puts the deciding one first: by step, by number (hashes from the top), then by row. */
export function rankProblems(faults: readonly Fault[], changes: WordingChanges): Problem[] {
  return faults
    .map((fault) => {
      const { step, state, section, text } = wordingOf(fault.code, changes);
      const { number } = fault.location;
      const filled = text.replace(/<[xy]>/g, (slot) => `${slot === '<x>' ? number : fault.value}`);
      const problem = { ...fault, state, section, message: `${state.toUpperCase()}: ${filled}` };
      return { problem, step, order: step === HASH_STEP ? -number : number, row: CODES.indexOf(fault.code) };
    })
    .sort((a, b) => a.step - b.step || a.order - b.order || a.row - b.row)
    .map(({ problem }) => problem);
}
