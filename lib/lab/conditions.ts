// Many mistakes affect only some messages, such as those with a line that starts with a dot. These edits make one.
import { textToOctets } from '../base/octets.ts';
import type { MistakeCode } from '../causes/catalogue/catalogue.ts';
import { parseField } from '../mail/message.ts';
import { CURRENT_DRAFT } from '../protocol/dkim2/drafts/index.ts';
import { isIgnored } from '../protocol/dkim2/header-form.ts';
import { addFields, appendLines, type Edit, editField, editHeader, inSequence } from './edit.ts';

interface Condition {
  /** Completes "The hop also ...". */
  does: string;
  edit: Edit;
}

const CAFE = textToOctets('See you at the café.');

const setField = (raw: string): Edit =>
  inSequence(
    editField(parseField(raw).key, () => null),
    addFields(raw),
  );

/** Rewrites the lowest hashed field but From. Hops add theirs on top, so this one arrived with the message. */
const editOldField = (rewrite: (raw: string) => string[]): Edit =>
  editHeader((fields) => {
    const at = fields.findLastIndex((raw) => {
      const { key } = parseField(raw);
      return key && key !== 'from' && !isIgnored(CURRENT_DRAFT.ignored, key);
    });
    return fields.flatMap((raw, index) => (index === at ? rewrite(raw) : raw));
  });

const fields = (what: string, ...added: string[]): Condition => ({ does: `adds ${what}`, edit: addFields(...added) });
const line = (what: string, added: string): Condition => ({ does: `adds ${what}`, edit: appendLines(added) });

const CONDITIONS: Partial<Record<MistakeCode, Condition>> = {
  'header-subject-tagged': { does: 'sets a plain Subject', edit: setField('Subject: Saturday') },
  'header-refolded': {
    does: 'sets a To with no space after its comma',
    edit: setField('To: Bo <bo@reader.example>,Cy <cy@reader.example>'),
  },
  'header-fold-leading-space': fields('a field that is folded after its colon', 'Keywords:\r\n folded'),
  'header-all-wsp-removed': fields('a field with a space in it', 'Keywords: two words'),
  'header-repeats-top-down': fields('two fields of one name', 'Keywords: upper', 'Keywords: lower'),
  'header-sorted-by-line': fields(
    'two fields, of which one’s name is the start of the other’s',
    'Relay: lab',
    'Relay-Id: 1',
  ),
  'header-unsorted': fields('fields that are out of order', 'Keywords: one', 'Relay: lab', 'Comments: two'),
  'header-double-encoded': fields('a field with 8-bit text', `Keywords: ${CAFE}`),
  'body-mbox-escaped': line('a line that starts with “From ”', 'From here it is a short walk.'),
  'body-reencoded': {
    does: 'adds a line of 8-bit text, and declares 8bit',
    edit: inSequence(setField('Content-Transfer-Encoding: 8bit'), appendLines(CAFE)),
  },
  'body-charset-changed': {
    does: 'adds a line of 8-bit text, and declares a charset',
    edit: inSequence(setField('Content-Type: text/plain; charset=utf-8'), appendLines(CAFE)),
  },
  'body-relaxed': line('a line with a run of spaces', 'Mind   the gap.'),
  'body-trailing-lines-kept': { does: 'ends the body in an empty line', edit: appendLines('The end.', '') },
  'body-dot-stuffed': line('a line that starts with a dot', '...and so on.'),
  'recipe-fields-top-down': {
    does: 'repeats a field',
    edit: editOldField((raw) => [`${parseField(raw).name}: relayed`, raw]),
  },
  'recipe-literal-has-name': { does: 'changes a field', edit: editOldField((raw) => [`${raw} (relayed)`]) },
};

const ANY_CHANGE = line('a line to the body, and so writes a new Message-Instance', 'Relayed by the lab.');

export const conditionFor = (code: MistakeCode): Condition => CONDITIONS[code] ?? ANY_CHANGE;
