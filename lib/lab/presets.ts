import { trim } from '../base/whitespace.ts';
import { parseAddressList } from '../mail/address.ts';
import { parseField } from '../mail/message.ts';
import { type Edit, editBody, editHeader, inSequence, listEdit } from './edit.ts';
import type { Preset } from './preset.ts';
import { RELAY_PRESETS } from './relays/index.ts';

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

/** What hops commonly do, in its simplest form. These edit the body as lines, without reading MIME. */
const SIMPLE_PRESETS = {
  forward: {
    ...PLAIN,
    title: 'Plain forward',
    summary: 'Passes the message on unchanged, so it needs no recipe.',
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
    summary: 'Adds a banner and rewrites links. It gives a null recipe, so the old body cannot be rebuilt.',
    label: 'gateway',
    mailbox: 'bo',
    nullRecipe: true,
    edit: filterBody,
  },
} satisfies Record<string, Preset>;

export const PRESETS = { ...SIMPLE_PRESETS, ...RELAY_PRESETS };

export type PresetId = keyof typeof PRESETS;

export const PRESET_IDS = Object.keys(PRESETS) as PresetId[];
export const SIMPLE_PRESET_IDS = Object.keys(SIMPLE_PRESETS) as PresetId[];
export const RELAY_PRESET_IDS = Object.keys(RELAY_PRESETS) as PresetId[];
