// What a header shows of its own history. Clues only make a guess cheaper; they prove nothing.

import type { Body } from '../../../mail/body.ts';
import { type Field, fieldsNamed } from '../../../mail/message.ts';
import { readDkim1 } from '../../../protocol/dkim1/read.ts';
import type { HeaderCoverage } from '../../targets/target.ts';
import { wordStyles } from './encoded-words.ts';
import { looksRewritten } from './from.ts';
import type { WordStyle } from './word-encoders.ts';

/** The fields that lists add and authors rarely write. */
export const LIST_FIELD = /^(?:list-|(?:archived-at|precedence|errors-to|mailing-list|message-id-hash)$)/;

export interface HeaderClues {
  fields: readonly Field[];
  coverage: HeaderCoverage;
  body: Body | null;
  /** Whether the search of the body found that it was re-encoded. */
  content: 'same' | 'reencoded' | 'unknown';
  /** The fields of the sender's copy. */
  sentFields: readonly Field[] | null;
  hasListFields: boolean;
  /** A list or a change to the body suggests that a MIME library wrote the message out again. */
  isRebuilt: boolean;
  isFromRewritten: boolean;
  wordStyles: WordStyle[];
  /**
   * The fields above the signer's own, which were probably added later. Empty if the signer did not put its field on
   * top.
   */
  aboveSigner: Set<Field>;
  /** The names in the oldest DKIM1 signature's `h=`, which mostly lists what the author wrote. */
  authorsNames: Set<string> | null;
}

export type HeaderInputs = Pick<HeaderClues, 'coverage' | 'body' | 'content' | 'sentFields'> & {
  isBodyChanged: boolean;
};

export function readClues(fields: readonly Field[], inputs: HeaderInputs): HeaderClues {
  const above = fields.slice(0, Math.max(0, fields.indexOf(inputs.coverage.own)));
  const hasListFields = fields.some(({ key }) => LIST_FIELD.test(key));
  const oldestDkim1 = fieldsNamed(fields, 'dkim-signature').at(-1);
  const signedNames = oldestDkim1 && readDkim1(oldestDkim1).signedNames;
  // Lists re-encode the Subject far more often than display names, so the names show the author's style best.
  const addressed = fields.filter(({ key }) => /^(?:from|to|cc|reply-to|thread-topic)$/.test(key));
  const styles = wordStyles(addressed).map((style) => ({ ...style, isAuthors: true }));
  return {
    ...inputs,
    fields,
    hasListFields,
    isRebuilt: hasListFields || inputs.isBodyChanged,
    isFromRewritten: looksRewritten(fields),
    wordStyles: styles.length ? styles : wordStyles(fieldsNamed(fields, 'subject')),
    aboveSigner: new Set(fieldsNamed(above, 'from').length ? [] : above),
    authorsNames: signedNames ? new Set(signedNames) : null,
  };
}
