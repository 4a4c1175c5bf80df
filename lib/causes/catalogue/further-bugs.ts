import {
  bodyForm,
  type CatalogueEntry,
  hashTag,
  headerForm,
  ignoredFields,
  keying,
  leavingUnsigned,
  recipe,
  revising,
  signatureTag,
  signing,
} from './rows.ts';

const KEEP_OCTETS = 'Keep mail as octets from the wire to the hash, and never decode it.';

/**
 * One code for each axis of a canonical form and for each thing in a recipe that can be varied. It stands for every
 * wrong choice there that has no code of its own.
 */
export const FURTHER_BUGS = {
  'header-wrong-fields': leavingUnsigned(
    ignoredFields(
      'The wrong fields were hashed',
      'Hash every field, empty ones too, except those that the draft lists. Compare names in lower case.',
      {
        mend: 'Sign the fields that h= names. A name with no field adds nothing.',
      },
    ),
  ),
  'header-wrong-repeats': leavingUnsigned(
    headerForm(
      'Repeated fields were hashed wrongly',
      'Hash each field of a name on a line of its own, from the bottom of the header up. A map from name to value loses some.',
    ),
  ),
  'header-wrong-order': headerForm(
    'Fields were hashed in the wrong order',
    'Sort by the octets of the lower-case name alone.',
    { mend: 'Sign the fields in the order of h=.' },
  ),
  'header-wrong-case': leavingUnsigned(
    headerForm('The wrong letters changed case', 'Put the name in lower case, and leave the value as it is.'),
  ),
  'header-wrong-wsp': leavingUnsigned(
    headerForm(
      'White space in fields was hashed wrongly',
      'Delete each CRLF, turn each run of SP and HTAB into one SP, and trim both ends. No other octet is white space.',
    ),
  ),
  'header-wrong-colon': leavingUnsigned(
    headerForm(
      'Fields were split or joined wrongly at the colon',
      'Split at the first colon only, and write name:value.',
    ),
  ),
  'header-wrong-endings': headerForm(
    'Fields were hashed with the wrong endings',
    'End each field in one CRLF, and add nothing after the last.',
  ),
  'header-wrong-encoding': leavingUnsigned(headerForm('Fields were decoded before hashing', KEEP_OCTETS)),

  'body-wrong-start': leavingUnsigned(
    bodyForm(
      'The body hash starts in the wrong place',
      'Start a new hash just after the empty line that ends the header.',
    ),
  ),
  'body-wrong-wsp': leavingUnsigned(
    bodyForm('White space in the body was hashed wrongly', 'Hash each line as it is. Only CRLF ends a line.', {
      mend: 'Use the body form that c= names after its slash.',
    }),
  ),
  'body-wrong-endings': leavingUnsigned(
    bodyForm(
      'The body was hashed with the wrong line ends',
      'End each line in one CRLF. Convert only an LF that has no CR before it.',
    ),
  ),
  'body-wrong-end': leavingUnsigned(
    bodyForm(
      'The body hash ends in the wrong place',
      'Hash the whole body, drop only the empty lines at its end, and finish with one CRLF.',
    ),
  ),
  'body-dots-removed': leavingUnsigned(
    bodyForm(
      'Leading dots were taken off the body',
      'Undo SMTP’s dot-stuffing once, as the data is read, and never again.',
    ),
  ),
  'body-wrong-encoding': leavingUnsigned(bodyForm('The body was decoded before hashing', KEEP_OCTETS)),

  'hash-wrong-algorithm': hashTag(
    'The hash is labelled with the wrong algorithm',
    'Compute each hash with the algorithm that is written before it.',
  ),
  'hash-wrong-encoding': hashTag('The digest was written wrongly', 'Base64-encode the digest’s own octets, once.'),
  'hash-before-change': leavingUnsigned(
    revising(
      'The hash was taken before the message was changed',
      'Make every change first. Then hash the message as it will be sent, and sign.',
      { mend: 'Make every change first, and sign last.' },
    ),
  ),
  'instance-not-added': leavingUnsigned(
    revising(
      'The hop changed the message and added no instance',
      'A hop that changes what is hashed must add a Message-Instance, with new hashes and a recipe that undoes the change.',
    ),
  ),

  'sig-wrong-instances': leavingUnsigned(
    signing('The wrong instances were signed', 'Sign every Message-Instance from 1 to the signature’s m=.'),
  ),
  'sig-wrong-signatures': leavingUnsigned(
    signing('The wrong signatures were signed', 'Sign every earlier DKIM2-Signature, and then the new one.', {
      mend: 'Sign the signature’s own field last.',
    }),
  ),
  'sig-wrong-order': signing(
    'Fields were signed in the wrong order',
    'Put the instances in ascending order, then the signatures in ascending order, the new one last.',
  ),
  'sig-wrong-emptying': leavingUnsigned(
    signing(
      'The wrong text was emptied for signing',
      'Empty only the signature values of the new field, and leave selector:algorithm: in place.',
      { mend: 'Empty only the value of b=.' },
    ),
  ),
  'sig-field-rebuilt': leavingUnsigned(
    signing(
      'The field that was sent is not the one that was signed',
      'Write the field once, sign that text, and put the signature values into it.',
    ),
  ),
  'sig-wrong-case': signing(
    'The signing input has the wrong case',
    'Put each field’s name in lower case, and leave its value as it is.',
  ),
  'sig-wrong-wsp': signing(
    'White space was left in the signing input',
    'Unfold each field, and delete every space and tab.',
  ),
  'sig-wrong-colon': signing(
    'Names were written wrongly in the signing input',
    'Write name:value, with nothing around the colon.',
  ),
  'sig-wrong-endings': signing('The signing input has the wrong line ends', 'End each field in one CRLF.'),
  'sig-wrong-operand': keying(
    'The signing function was given the wrong thing',
    'Give Ed25519 the 32 octets of the SHA-256 digest. Give RSA the input itself, to hash with SHA-256.',
  ),
  'sig-wrong-padding': leavingUnsigned(
    keying('RSA was used with the wrong padding or hash', 'Use PKCS#1 v1.5 with SHA-256, DigestInfo included.'),
  ),
  'sig-wrong-encoding': signatureTag(
    'The signature value was written wrongly',
    'Base64-encode the signature’s own octets, once, and nothing else.',
  ),

  'recipe-malformed': recipe(
    'The recipe is not written as the draft says',
    'Write {"h":{name:steps},"b":steps} with a JSON library, in UTF-8 and then base64. A step is {"c":[from,to]}, {"d":[text]} or {"u":[base64]}.',
  ),
  'recipe-wrong-range': recipe(
    'The recipe copies the wrong lines',
    'A range counts in the message as it is sent on: every line of the body from the top, or the fields of one name from the bottom.',
  ),
  'recipe-wrong-literal': recipe(
    'A literal of the recipe is not the text that it replaces',
    'Put each line or value in as it arrived, octet for octet, and leave the escaping to a JSON library. Use a "u" step for octets that are not UTF-8.',
  ),
  'recipe-wrong-steps': recipe(
    'The recipe has the wrong steps',
    'The steps must emit the whole of the earlier body, or every earlier field of that name, in order. Apply your recipe and compare before you sign.',
  ),
  'recipe-forwards': recipe(
    'The recipe is the wrong way round',
    'A recipe undoes the change: it makes the message as received out of the message as sent.',
  ),
  'recipe-wrong-base': recipe(
    'The recipe goes back too far',
    'Make the recipe against the message as this hop received it, not against an earlier revision.',
  ),
} as const satisfies Record<string, CatalogueEntry>;
