// The code, title and fix of each cause that a diagnosis can name.
import { FURTHER_BUGS } from './further-bugs.ts';
import { FURTHER_CAUSES } from './further-causes.ts';
import {
  bodyAddition,
  bodyChange,
  bodyForm,
  bodyTransport,
  type CatalogueEntry,
  copyChange,
  hashTag,
  headerChange,
  headerForm,
  ignoredFields,
  keying,
  keyRecord,
  lacksRecipe,
  leavingUnsigned,
  recipe,
  signatureTag,
  signing,
} from './rows.ts';

export type { CatalogueEntry };

/** The mistakes that the lab can make. */
const MISTAKES = {
  'header-field-added': lacksRecipe(headerChange, 'Fields were added'),
  'header-field-removed': headerChange(
    'A field was removed',
    'Remove Bcc and Content-Length before signing. A hop that removes a field must restore it in its recipe.',
    { mend: 'Remove Bcc and Content-Length before signing. A hop that removes a signed field must sign again.' },
  ),
  'header-subject-tagged': lacksRecipe(headerChange, 'The Subject was tagged'),
  'header-refolded': headerChange(
    'A field was refolded',
    'Fold only where white space already is, or fold before signing.',
  ),
  'header-other-draft': ignoredFields(
    'Another draft’s list of unhashed fields was used',
    'Agree on one draft, or update the list of fields that the header hash leaves out.',
  ),
  'header-space-after-colon': headerForm(
    'A space was hashed after each colon',
    'Write name:value, with no white space on either side of the colon.',
  ),
  'header-fold-leading-space': headerForm(
    'A fold after the colon was hashed as a space',
    'Unfold first, and trim the value afterwards.',
  ),
  'header-all-wsp-removed': headerForm(
    'All white space was deleted for the header hash',
    'Turn each run into one space. Only the signing input has all white space deleted.',
  ),
  'header-repeats-top-down': headerForm(
    'Repeated fields were hashed top-down',
    'Take fields of one name from the bottom of the header up.',
  ),
  'header-sorted-by-line': headerForm('Whole lines were sorted', 'Sort by the name alone, with a stable sort.'),
  'header-unsorted': headerForm(
    'Fields were hashed unsorted',
    'Sort the fields by the octets of their lower-case names.',
  ),
  'header-name-case-kept': headerForm(
    'Field names kept their case',
    'Put names in lower case before sorting and hashing.',
  ),
  'header-lf-endings': headerForm('Header lines were hashed with LF endings', 'End each field in CRLF.'),
  'header-no-final-crlf': headerForm(
    'The last CRLF of the header was left off',
    'End every field in CRLF, the last one too.',
  ),
  'header-double-encoded': headerForm(
    '8-bit header octets were encoded twice',
    'Keep fields as octets; do not read them as Latin-1 text and encode that as UTF-8.',
  ),

  'body-appended': lacksRecipe(bodyAddition, 'Lines were added to the body'),
  'body-mbox-escaped': bodyChange(
    '“From ” lines were escaped as in an mbox',
    'Verify the message before it is stored in an mbox, or undo the escaping.',
  ),
  'body-reencoded': bodyChange(
    'The body was re-encoded after signing',
    'Encode 8-bit bodies before signing, so that no relay needs to. A hop that re-encodes must add a recipe and sign.',
    { mend: 'Encode 8-bit bodies before signing, so that no relay needs to. A hop that re-encodes must sign again.' },
  ),
  'body-charset-changed': copyChange(
    'The body was converted to UTF-8',
    'Copying text does this. Open the saved .eml file instead of pasting it.',
  ),
  'body-lf-endings': bodyForm('The body was hashed with LF endings', 'Convert line endings to CRLF before hashing.'),
  'body-relaxed': bodyForm(
    'DKIM1’s relaxed body form was hashed',
    'DKIM2 has only the simple form: leave white space alone.',
    {
      title: 'The relaxed body form was hashed, though c= says simple',
      mend: 'Use the body form that c= names after its slash.',
    },
  ),
  'body-trailing-lines-kept': bodyForm(
    'Trailing empty lines were hashed',
    'Drop the empty lines at the end, and finish with one CRLF.',
  ),
  'body-no-final-crlf': bodyForm('The last CRLF of the body was left off', 'Finish the body with exactly one CRLF.'),
  'body-dot-stuffed': bodyTransport(
    'SMTP dot-stuffing got into the body',
    'Hash the body without the doubled dots of the SMTP wire.',
  ),
  'body-not-hashed': leavingUnsigned(
    bodyForm('The body was not hashed', 'Check that the body reaches the hash: its stream may already have been read.'),
  ),
  'hashes-swapped': hashTag('The header and body hashes changed places', 'Write algorithm:header-hash:body-hash.'),
  'hash-hex-encoded': hashTag('The hex text of the digest was encoded', 'Base64-encode the digest’s own octets.'),

  'sig-trailing-semicolon': signing(
    'The closing semicolon was not signed as sent',
    'Sign the text that is sent: keep a closing semicolon if, and only if, the field has one.',
  ),
  'sig-ed25519-raw-input': keying(
    'Ed25519 signed the input, not its digest',
    'Take SHA-256 of the signing input, and sign those 32 octets.',
  ),
  'sig-wsp-collapsed': signing(
    'White space was collapsed for signing',
    'Delete every space and tab. Only the header hash collapses them.',
  ),
  'sig-wire-order': signing(
    'Fields were signed newest first',
    'Put the instances in ascending order, then the signatures in ascending order.',
  ),
  'sig-interleaved': signing(
    'Instances and signatures were interleaved',
    'Put all the instances first, then all the signatures.',
  ),
  'sig-own-instance-omitted': leavingUnsigned(
    signing('The hop did not sign its own instance', 'Add the new Message-Instance before building the signing input.'),
  ),
  'sig-dot-placeholder': signing('A dot stood for the signature value', 'Leave the value empty: selector:algorithm:'),
  'sig-s-emptied': signing(
    'The whole of s= was emptied',
    'Empty only the signature values. Selectors, algorithms and punctuation stay.',
  ),
  'sig-no-final-crlf': signing(
    'The last CRLF of the signing input was left off',
    'Unlike in DKIM1, the signature’s own field ends in CRLF too.',
  ),
  'sig-double-hashed': keying(
    'The signing input was hashed once too often',
    'Give the input itself to a function that hashes, or the digest to one that does not.',
  ),
  'sig-wrong-algorithm-name': signatureTag(
    's= names the wrong algorithm',
    'Write the name of the algorithm that the key is for.',
  ),
  'sig-wrong-key': leavingUnsigned(
    keying(
      'The published key did not make this signature',
      'Check that the selector’s record holds the public half of the signing key, and that the value was not altered.',
    ),
  ),
  'key-ed25519-spki': keyRecord(
    'The Ed25519 key is published as DER',
    'Publish only the last 32 octets: 44 characters of base64.',
  ),

  'recipe-zero-based': recipe('The recipe counts from 0', 'Count lines and fields from 1.'),
  'recipe-end-exclusive': recipe(
    'The recipe’s ranges exclude their end',
    'Ranges include both ends: [1,3] copies three items.',
  ),
  'recipe-fields-top-down': recipe(
    'The recipe counts fields from the top',
    'Count fields of one name from the bottom, and emit them upwards.',
  ),
  'recipe-literal-has-name': recipe(
    'The recipe’s literals include the field name',
    'Give the value alone; the verifier adds the name and colon.',
  ),
  'recipe-string-bounds': recipe('The recipe’s ranges are strings', 'Write the bounds as JSON numbers.'),
  'recipe-retired-step': recipe(
    'The recipe uses a retired kind of step',
    'Use only {"c":[from,to]}, {"d":[text]} and {"u":[base64]}.',
  ),
  'recipe-incomplete': recipe(
    'The recipe leaves out a change',
    'Make the recipe from the message as received and as sent, after every change. An empty list removes an added field.',
  ),
} as const satisfies Record<string, CatalogueEntry>;

export type MistakeCode = keyof typeof MISTAKES;

export const MISTAKE_CODES = Object.keys(MISTAKES) as MistakeCode[];

/** Everything that a diagnosis can name. The codes are stable: scripts match on them. */
export const CATALOGUE = { ...MISTAKES, ...FURTHER_CAUSES, ...FURTHER_BUGS };

export type DiagnosisCode = keyof typeof CATALOGUE;

export const DIAGNOSIS_CODES = Object.keys(CATALOGUE) as DiagnosisCode[];
