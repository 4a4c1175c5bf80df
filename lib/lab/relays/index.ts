// The presets that imitate real programs. They share no code with the search that undoes their changes.
import type { Preset } from '../preset.ts';
import { alterMime, securityGateway, spamAssassin } from './filters.ts';
import { exim, postfix, sendmail } from './mail-servers.ts';
import { mailman2, mailman3 } from './mailman.ts';
import { mlmmj } from './mlmmj.ts';
import { mimeTools, sympa } from './sympa.ts';

const LIST = { label: 'list', mailbox: 'team', flags: ['exploded'], nullRecipe: false };
const SERVER = { label: 'relay', mailbox: 'bo', flags: [], nullRecipe: false };
const FILTER = { ...SERVER, label: 'filter' };

export const RELAY_PRESETS = {
  mailman3: {
    ...LIST,
    title: 'As Mailman 3 does',
    summary:
      'Tags the Subject and adds List fields. Re-encodes plain text with a footer, or adds the footer as a part.',
    edit: (domain) => mailman3(domain),
  },
  'mailman3-munge': {
    ...LIST,
    title: 'As Mailman 3 does, munging From',
    summary: 'Makes Mailman 3’s changes, and also replaces From with “Name via Team” at the list’s address.',
    edit: (domain) => mailman3(domain, { mungesFrom: true }),
  },
  'mailman3-header': {
    ...LIST,
    title: 'As Mailman 3 does, with a header',
    summary: 'Makes Mailman 3’s changes, and also puts a line of text above the message.',
    edit: (domain) => mailman3(domain, { addsHeader: true }),
  },
  mailman2: {
    ...LIST,
    title: 'As Mailman 2 does',
    summary: 'Tags the Subject, adds List fields and reorders Cc. Decodes quoted-printable text, and adds a footer.',
    edit: mailman2,
  },
  sympa: {
    ...LIST,
    title: 'As Sympa does',
    summary: 'Tags the Subject, adds fields and re-encodes every part. Puts a footer in the text and in the HTML.',
    edit: (domain) => sympa(domain),
  },
  'sympa-munge': {
    ...LIST,
    title: 'As Sympa does, munging From',
    summary: 'Makes Sympa’s changes, and also replaces From. The old From is kept in X-Original-From.',
    edit: (domain) => sympa(domain, { mungesFrom: true }),
  },
  'sympa-mime': {
    ...LIST,
    title: 'As Sympa does, with a footer part',
    summary: 'Makes Sympa’s changes, but adds the footer as a MIME part of its own.',
    edit: (domain) => sympa(domain, { attachesFooter: true }),
  },
  mlmmj: {
    ...LIST,
    title: 'As mlmmj does',
    summary: 'Tags the Subject, adds fields, and appends a footer to the raw body, whatever its encoding.',
    edit: mlmmj,
  },
  postfix: {
    ...SERVER,
    title: 'As Postfix does',
    summary: 'Turns 8bit parts into quoted-printable, breaks lines at 998 octets, drops Bcc and adds missing fields.',
    edit: postfix,
  },
  'sendmail-7bit': {
    ...SERVER,
    title: 'As Sendmail does, to 7bit',
    summary: 'Turns 8-bit parts into quoted-printable, breaks lines at 989 octets, and puts spaces between addresses.',
    edit: (domain, time) => sendmail(domain, time, '7bit'),
  },
  'sendmail-8bit': {
    ...SERVER,
    title: 'As Sendmail does, to 8bit',
    summary: 'Decodes a message that is one plain text, breaks lines at 989 octets, and puts spaces between addresses.',
    edit: (domain, time) => sendmail(domain, time, '8bit'),
  },
  exim: {
    ...SERVER,
    title: 'As Exim does',
    summary: 'Tags the Subject, and decodes its encoded words to raw UTF-8.',
    edit: () => exim,
  },
  altermime: {
    ...FILTER,
    title: 'As alterMIME does',
    summary: 'Adds a disclaimer to the end of each plain text and HTML part.',
    edit: () => alterMime,
  },
  spamassassin: {
    ...FILTER,
    title: 'As SpamAssassin does',
    summary: 'Marks the Subject as spam, and keeps the old one in X-Spam-Prev-Subject.',
    edit: () => spamAssassin,
  },
  'mime-tools': {
    ...FILTER,
    title: 'As MIME-tools does',
    summary: 'Rewraps base64 at 60 columns, and moves the soft line breaks of quoted-printable.',
    edit: () => mimeTools,
  },
  'security-gateway': {
    ...FILTER,
    title: 'As a security gateway does',
    summary: 'Adds a banner and a meta tag, wraps each link in a redirect, and quotes the names in To and Cc.',
    edit: securityGateway,
  },
} satisfies Record<string, Preset>;
