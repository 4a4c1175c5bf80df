// What `keygen` and `sign` share.

import { fileToText } from '../../base/decode-text.ts';
import { errorText } from '../../base/words.ts';
import { importKey, type KeyPlace, type OwnKey } from '../../lab/keys/own-key.ts';
import { readSourceMessage } from '../../lab/source-message.ts';
import { readOctets } from './files.ts';

export async function readKeyFile(option: string, path: string, place: KeyPlace): Promise<OwnKey> {
  const text = fileToText(await readOctets(path));
  return importKey(place, text).catch((error: unknown) => {
    throw new Error(`${option} ${path}: ${errorText(error)}`);
  });
}

export const readMessageFile = async (path: string) => readSourceMessage(await readOctets(path));
