import type { Octets } from '../../base/octets.ts';

/** The two ways of undoing the escaping of "From ": mboxrd's, then mboxo's. */
export const MBOX_ESCAPES = [/^>(?=>*From )/, /^>(?=From )/] as const;

export const unescapeMbox = (lines: readonly Octets[], pattern: RegExp): Octets[] =>
  lines.map((line) => line.replace(pattern, ''));
