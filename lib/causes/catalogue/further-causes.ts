import {
  bodyChange,
  bodyForm,
  type CatalogueEntry,
  copyChange,
  headerChange,
  headerForm,
  keyRecord,
  lacksRecipe,
  leavingUnsigned,
  signing,
} from './rows.ts';

const SHORT_LINES = 'Keep lines under 998 octets: encode long ones as quoted-printable before signing.';

/** Causes that are diagnosed, but that the lab does not offer as one hop's mistake. */
export const FURTHER_CAUSES = {
  'header-mime-rewritten': lacksRecipe(headerChange, 'A MIME field was spelt differently'),
  'header-requoted': lacksRecipe(headerChange, 'A display name gained or lost its quotes'),
  'header-reencoded': headerChange(
    'Encoded words were made, decoded or made again',
    'Pass fields on as they came. Fold long values before signing, so that no library needs to encode them.',
  ),
  'header-from-rewritten': lacksRecipe(headerChange, 'From was rewritten'),
  'header-line-wrapped': headerChange(
    'A long header line was broken',
    'Fold long fields at white space before signing, so that no line is over 998 octets.',
  ),
  'header-reordered': headerChange(
    'Fields of one name changed places',
    'Keep fields of one name in their order. Other fields may move freely.',
  ),
  'header-field-changed': lacksRecipe(headerChange, 'A field was changed'),
  'header-other-canonicalization': headerForm(
    'The header was not signed in the form that c= names',
    'Use the header form that c= names. Without c= it is simple.',
  ),

  'body-inserted': lacksRecipe(bodyChange, 'Text was put into the body'),
  'body-part-added': lacksRecipe(bodyChange, 'A MIME part was added'),
  'body-mime-wrapped': lacksRecipe(bodyChange, 'The body was wrapped in a new multipart'),
  'body-line-wrapped': bodyChange('A long line of the body was broken', SHORT_LINES),
  'body-links-rewritten': lacksRecipe(bodyChange, 'Links were replaced by redirects'),
  'body-bare-ending': bodyChange(
    'A bare CR or LF was signed, and became CRLF',
    'End every line in CRLF before signing. Mail servers turn any other ending into CRLF.',
  ),
  'body-dot-lost': bodyChange(
    'A leading dot was lost',
    'The program that speaks SMTP must double each dot that starts a line.',
  ),
  'body-whitespace-changed': bodyChange(
    'White space at line ends was changed',
    'Encode text whose lines end in white space as quoted-printable before signing.',
  ),
  'body-changed': lacksRecipe(bodyChange, 'The body was changed'),
  'body-simple': bodyForm(
    'DKIM1’s simple body form was hashed, though c= says relaxed',
    'Use the body form that c= names after its slash.',
  ),

  'copy-transcoded': copyChange(
    'This copy was saved in another text encoding',
    'No hop is to blame. Save the message again as a file, without opening it in an editor.',
  ),
  'copy-extra-lines': copyChange(
    'This copy has extra lines at its end',
    'Take off the lines that follow the message, or open the saved .eml file.',
  ),

  'sig-final-crlf': signing(
    'A CRLF was signed after the DKIM1 signature’s own field',
    'In DKIM1 the signature’s own field is signed without its CRLF.',
  ),
  'key-zone-syntax': keyRecord(
    'The key record holds zone-file quotes or backslashes',
    'Enter the record without quotes or backslashes. The DNS panel adds its own.',
  ),
  'key-split-records': keyRecord(
    'The key is split over several records',
    'Publish one TXT record. A long one is made of several strings, not of several records.',
  ),
  'key-name-doubled': leavingUnsigned(
    keyRecord(
      'The key is published with the domain written twice',
      'Enter the name without the domain, or end it with a dot. The DNS panel adds the domain.',
    ),
  ),
  'key-truncated': keyRecord(
    'The end of the published key is missing',
    'Publish the whole key, as several strings of at most 255 characters in one TXT record.',
  ),
} as const satisfies Record<string, CatalogueEntry>;
