import { trim } from '../base/whitespace.ts';
import { parseAddressList } from '../mail/address.ts';
import { parseField } from '../mail/message.ts';
import { type Edit, editBody, editHeader, inSequence, listEdit } from './edit.ts';

interface Preset {
  title: string;
  summary: string;
  /** The first label of its domain, until the user names one. */
  label: string;
  /** The local part at which it takes mail. */
  mailbox: string;
  flags: string[];
  nullRecipe: boolean;
  edit(domain: string): Edit;
}

const rewriteFrom = (domain: string): Edit =>
  editHeader((raws) => {
    const fields = raws.map((raw) => parseField(raw));
    const hasReplyTo = fields.some(({ key }) => key === 'reply-to');
    return fields.flatMap(({ raw, key, value }) => {
      if (key !== 'from') return raw;
      const author = parseAddressList(value)?.[0]?.local.replace(/[^\w.+-]/g, '') || 'someone';
      return [`From: "${author} via group" <group@${domain}>`, ...(hasReplyTo ? [] : [`Reply-To: ${trim(value)}`])];
    });
  });

const filterBody = (domain: string): Edit =>
  editBody(
    (body) =>
      `[${domain} checked this message and rewrote its links.]\r\n\r\n${body.replace(/\bhttps?:\/\//g, `https://${domain}/check/`)}`,
  );

const PLAIN = { flags: [], nullRecipe: false };

/** What hops commonly do. */
export const PRESETS = {
  forward: {
    ...PLAIN,
    title: 'Plain forward',
    summary: 'Passes the message on as it is, and so needs no recipe.',
    label: 'alias',
    mailbox: 'bo',
    edit: () => inSequence(),
  },
  list: {
    ...PLAIN,
    title: 'Mailing list',
    summary: 'Tags the Subject, and adds List fields and a footer.',
    label: 'list',
    mailbox: 'team',
    flags: ['exploded'],
    edit: (domain) => listEdit('team', domain),
  },
  rewrite: {
    ...PLAIN,
    title: 'From rewrite',
    summary: 'Puts its own address in From, and the author’s in Reply-To.',
    label: 'groups',
    mailbox: 'group',
    edit: rewriteFrom,
  },
  gateway: {
    ...PLAIN,
    title: 'Gateway',
    summary: 'Adds a banner and rewrites links. Its null recipe does not say how.',
    label: 'gateway',
    mailbox: 'bo',
    nullRecipe: true,
    edit: filterBody,
  },
} satisfies Record<string, Preset>;

export type PresetId = keyof typeof PRESETS;

export const PRESET_IDS = Object.keys(PRESETS) as PresetId[];
