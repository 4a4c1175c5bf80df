// The shape of a row of the catalogue, and shorthands for its usual kinds.
export interface Mistake {
  /** Who does it: the hop that signs, something between hops, or whatever saved or pasted the user's copy. */
  by: 'signer' | 'transit' | 'copy';
  check: 'header' | 'body' | 'signature' | 'recipe';
  /** What was done, as a heading. */
  title: string;
  mend: string;
  /** In draft -08's numbering. */
  section: string;
}

export const row =
  (by: Mistake['by'], check: Mistake['check'], section: string) =>
  (title: string, mend: string): Mistake => ({ by, check, section, title, mend });

export const headerChange = row('transit', 'header', '12.1');
export const headerForm = row('signer', 'header', '6.2');
export const bodyChange = row('transit', 'body', '17');
export const copyChange = row('copy', 'body', '17');
export const bodyForm = row('signer', 'body', '6.1');
export const signing = row('signer', 'signature', '12.8');
export const keying = row('signer', 'signature', '3');
export const recipe = row('signer', 'recipe', '5');

export const DECLARE =
  'A hop that changes a message must add a Message-Instance whose recipe undoes the change, and sign.';
