// `sign --unsigned`: a hop that changes the message and does not sign.
import { readDomain } from '../../lab/plan.ts';
import { changedParts, NO_HASHED_CHANGE } from '../../lab/unsigned-hop.ts';
import { readPreset, readSigningTime, type SignValues } from './sign-options.ts';
import { readMessageFile } from './signing-files.ts';
import { warn } from './terminal.ts';

const ALLOWED = ['unsigned', 'preset', 'domain', 'now', 'keys', 'offline'];

export async function relayUnsigned(values: SignValues, path: string): Promise<number> {
  const unwanted = Object.keys(values).find((name) => !ALLOWED.includes(name));
  if (unwanted) throw new Error(`--${unwanted} is for a hop that signs. Leave it out, or leave out --unsigned.`);
  const preset = readPreset(values);
  if (!preset) throw new Error('--unsigned needs --preset NAME, which says what the hop changes.');
  const edit = preset.edit(readDomain(values.domain ?? `${preset.label}.example`), readSigningTime(values));
  const { message, sourceInfo } = await readMessageFile(path);
  const sent = edit(message);
  process.stdout.write(sent);
  for (const notice of sourceInfo.notices) warn(notice);
  if (!changedParts(message, sent).length) warn(NO_HASHED_CHANGE);
  return 0;
}
