// The shape of a row of the catalogue, and shorthands for its usual kinds.
export interface CatalogueEntry {
  /** Who does it: the hop that signs, something between hops, or whatever saved or pasted the user's copy. */
  by: 'signer' | 'transit' | 'copy';
  check: 'header' | 'body' | 'signature' | 'recipe';
  /** What was done, as a heading. */
  title: string;
  /** How to fix it. */
  mend: string;
  /** The section of the specification, in draft -08's numbering. */
  section: string;
  /** A mistake under which the signature vouches for less than the message, or no published key verifies it. */
  leavesUnsigned?: true;
  /** The fault is in the DNS record, not in the signer's code. */
  isInKeyRecord?: true;
  /** The wording for a cause that broke only DKIM1, where that differs. */
  forDkim1?: Partial<Pick<CatalogueEntry, 'title' | 'mend'>> | undefined;
}

type Row = (title: string, mend: string, forDkim1?: CatalogueEntry['forDkim1']) => CatalogueEntry;

/** Makes a shorthand for rows that differ only in their title and mend. */
function row(by: CatalogueEntry['by'], check: CatalogueEntry['check'], section: string): Row {
  return (title, mend, forDkim1) => ({ by, check, section, title, mend, forDkim1 });
}

export const headerChange = row('transit', 'header', '12.1');
export const headerForm = row('signer', 'header', '6.2');
export const bodyChange = row('transit', 'body', '17');
export const copyChange = row('copy', 'body', '17');
export const bodyForm = row('signer', 'body', '6.1');
export const bodyAddition = row('transit', 'body', '12.1');
export const ignoredFields = row('signer', 'header', '4');
export const bodyTransport = row('signer', 'body', '17');
export const hashTag = row('signer', 'body', '9.3');
export const signatureTag = row('signer', 'signature', '10.9');
export const signing = row('signer', 'signature', '12.8');
export const keying = row('signer', 'signature', '3');
export const keyRecord: Row = (...parts) => ({ ...keying(...parts), isInKeyRecord: true });
export const revising = row('signer', 'recipe', '12.1');
export const recipe = row('signer', 'recipe', '5');

export const leavingUnsigned = (entry: CatalogueEntry): CatalogueEntry => ({ ...entry, leavesUnsigned: true });

const ADD_A_RECIPE =
  'A hop that changes a message must add a Message-Instance whose recipe undoes the change, and sign.';
const SIGN_AGAIN =
  'DKIM1 cannot survive this. The hop must leave the message alone, or sign it again under its own domain.';

/** A change that DKIM2 allows with a recipe. DKIM1 has no recipes, so its wording names none. */
export const lacksRecipe = (change: Row, title: string): CatalogueEntry =>
  change(`${title} without a recipe`, ADD_A_RECIPE, { title, mend: SIGN_AGAIN });
