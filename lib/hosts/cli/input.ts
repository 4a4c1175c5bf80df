// What an argument names: a file, standard input or a link. An mbox is read one entry at a time, and all else whole.

import { inMebibytes, LIMITS } from '../../base/limits.ts';
import { textToBytes } from '../../base/octets.ts';
import { opensMboxEntry } from '../../intake/containers/mbox.ts';
import { splitMbox } from '../../intake/containers/mbox-stream.ts';
import { type History, type InputPart, NO_HISTORY } from '../../intake/history.ts';
import type { ListedMessage } from '../../intake/list-messages.ts';
import { containerNotice } from '../../intake/reader.ts';
import { findMessages } from '../../pipeline/read-input.ts';
import type { AnalyzeOptions } from '../../protocol/options.ts';
import { startsAsLink } from '../../share/link.ts';
import { cannotRead, type OpenFile, openFile, readWhole } from './files.ts';

/** The whole input, or one entry of an mbox. */
export interface Piece {
  part: InputPart;
  /** What is in it, if that is known already. */
  unwrapped?: ListedMessage['unwrapped'];
  /** It is one of several entries. */
  isEntry?: boolean;
  /** How much of the input was read, from 0 to 1. Null for a pipe, whose length is not known. */
  shareRead?: number | null;
}

const GZIPPED: History = {
  ...NO_HISTORY,
  steps: [{ readAs: 'container', form: 'gzip' }],
  notices: [containerNotice('a gzip file')],
};
const OVER_THE_LIMIT: Piece['unwrapped'] = {
  kind: 'refused',
  refusal: {
    code: 'too-large',
    message: `This message is larger than the limit of ${inMebibytes(LIMITS.messageBytes)}.`,
  },
  linked: null,
};

/** It looks like a URL, or like a link's fragment with or without the "#". */
const isAddress = (argument: string): boolean => /^(?:<?https?:\/\/|#v\d|v\d+\.\d+\.[\w-]{40})/.test(argument);

export const nameOf = (argument: string): string => (isAddress(argument) ? 'link' : argument);

const wholePiece = (name: string, bytes: Uint8Array): Piece => ({ part: { name, bytes, history: NO_HISTORY } });

type Unpack = (chunks: AsyncIterable<Uint8Array>) => AsyncIterable<Uint8Array>;

/** Names and histories are those that `listMessages` gives to the entries of a whole mbox. */
async function* mboxPieces(path: string, file: OpenFile, history: History, unpack?: Unpack): AsyncGenerator<Piece> {
  let octetsRead = 0;
  async function* counted() {
    for await (const chunk of file.chunks()) {
      octetsRead += chunk.length;
      yield chunk;
    }
  }
  const inMbox: History = { ...history, steps: [...history.steps, { readAs: 'container', form: 'mbox' }] };
  let number = 0;
  for await (const entry of splitMbox(unpack?.(counted()) ?? counted())) {
    number++;
    const bytes = entry.bytes ?? new Uint8Array();
    const unwrapped = entry.bytes ? undefined : OVER_THE_LIMIT;
    const shareRead = file.size && octetsRead / file.size;
    if (number === 1 && entry.isLast) yield { part: { name: path, bytes, history }, unwrapped };
    else yield { part: { name: `${path}#${number}`, bytes, history: inMbox }, unwrapped, isEntry: true, shareRead };
  }
}

async function* filePieces(path: string, { strict }: AnalyzeOptions): AsyncGenerator<Piece> {
  const file = await openFile(path);
  if (!strict && opensMboxEntry(file.head)) return yield* mboxPieces(path, file, NO_HISTORY);
  if (!strict && file.head[0] === 0x1f && file.head[1] === 0x8b) {
    const { gunzip, gunzipStart, refuseDamaged } = await import('./gunzip.ts');
    if (opensMboxEntry(gunzipStart(file.head))) {
      if (file.size !== null) await refuseDamaged(file);
      return yield* mboxPieces(path, file, GZIPPED, gunzip);
    }
  }
  yield wholePiece(path, await readWhole(path, file));
}

/** There is always at least one piece. */
export async function* readPieces(argument: string, options: AnalyzeOptions): AsyncGenerator<Piece> {
  if (isAddress(argument)) {
    if (!startsAsLink(argument))
      throw new Error('This address holds no message: the part after “#” is missing. Put the link in quotes.');
    yield wholePiece(nameOf(argument), textToBytes(argument));
    return;
  }
  try {
    yield* filePieces(argument, options);
  } catch (error) {
    throw cannotRead(argument, error);
  }
}

export const messagesIn = async ({ part, unwrapped }: Piece, options: AnalyzeOptions): Promise<ListedMessage[]> =>
  unwrapped ? [{ part, unwrapped }] : findMessages(part, options);
