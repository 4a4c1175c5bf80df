// From the arguments of `verify` to the messages that it checks, read no sooner than they are asked for.

import { errorText } from '../../../base/words.ts';
import { isNamedAsMail } from '../../../intake/folders.ts';
import type { PickedMessage } from '../../../pipeline/read-input.ts';
import type { AnalyzeOptions } from '../../../protocol/options.ts';
import { pickFrom } from '../checking.ts';
import { filesIn, isFolder } from '../folder.ts';
import { messagesIn, type Piece, readPieces } from '../input.ts';

export interface InputFile {
  path: string;
  /** It was found in a folder and is not named as mail, so it is passed over unless it is mail. */
  mayBeOtherFile: boolean;
}

/** One message to check. An entry of an mbox is not unwrapped yet: that is left to the thread that checks it. */
export interface Task extends Piece {
  mayBeOtherFile: boolean;
  /** Its file gives no other task. */
  isAlone: boolean;
  /** The longest name that a message of its file is expected to have. */
  longestName: string;
  /** What the report says of the file's other messages, when `--message` picked this one. */
  picked?: Pick<PickedMessage, 'messageCount' | 'notices'>;
}

/** A file that could not be read, or not to its end. */
export interface Unreadable {
  error: string;
}

/** How many messages an mbox holds is known only at its end, so the table leaves room for five digits. */
export const withRoomForNumber = (path: string): string => `${path}#99999`;

export const filesNamed = (paths: readonly string[]): InputFile[] =>
  paths.flatMap((path) =>
    isFolder(path)
      ? filesIn(path).map((file) => ({ path: file, mayBeOtherFile: !isNamedAsMail(file) }))
      : { path, mayBeOtherFile: false },
  );

export async function* tasksIn({ path, mayBeOtherFile }: InputFile, options: AnalyzeOptions): AsyncGenerator<Task> {
  if (options.messageIndex !== undefined) {
    const { part, unwrapped, ...picked } = await pickFrom(path, options);
    yield { part, unwrapped, picked, mayBeOtherFile, isAlone: true, longestName: part.name };
    return;
  }
  for await (const piece of readPieces(path, options)) {
    if (piece.isEntry) {
      yield { ...piece, mayBeOtherFile: false, isAlone: false, longestName: withRoomForNumber(path) };
      continue;
    }
    const messages = await messagesIn(piece, options);
    const longestName = messages.reduce((name, { part }) => (part.name.length > name.length ? part.name : name), '');
    for (const [index, message] of messages.entries()) {
      const shareRead = index / messages.length;
      yield { ...message, mayBeOtherFile, isAlone: messages.length === 1, longestName, shareRead };
    }
  }
}

/** One file's error does not stop the others. `shareRead` becomes the share of all the files. */
export async function* tasksInAll(
  files: readonly InputFile[],
  options: AnalyzeOptions,
): AsyncGenerator<Task | Unreadable> {
  for (const [index, file] of files.entries()) {
    try {
      for await (const task of tasksIn(file, options)) {
        const { shareRead = 0 } = task;
        yield { ...task, shareRead: shareRead === null ? null : (index + shareRead) / files.length };
      }
    } catch (error) {
      yield { error: errorText(error) };
    }
  }
}
