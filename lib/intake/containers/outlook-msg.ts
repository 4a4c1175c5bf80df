import { textToBytes } from '../../base/octets.ts';
import { info } from '../../mail/notice.ts';
import type { Unwrapped, Wrapped } from '../reader.ts';
import { GET_SOURCE, notRawMail, Refused } from '../refusal.ts';

const NOTICE =
  'The header was taken from an Outlook .msg file. Outlook does not keep the body as it was signed, so it is left out.';

async function readProperties(bytes: Uint8Array) {
  // The reader and its character tables are large, and few people need them.
  const { readMsgProperties } = await import('./outlook-msg-properties.ts');
  try {
    return readMsgProperties(bytes);
  } catch {
    return null;
  }
}

/** Outlook keeps the header as it arrived, in the property PidTagTransportMessageHeaders. */
export async function readOutlookMsg({ bytes, head }: Wrapped): Promise<Unwrapped | null> {
  if (!head.startsWith('\xd0\xcf\x11\xe0')) return null;
  const properties = await readProperties(bytes);
  if (!properties?.headers && !properties?.messageClass)
    throw notRawMail('an office document or a damaged Outlook .msg');
  // Exchange may put a title above the header, and the headers of the MIME parts below it.
  const [header] = (properties.headers ?? '')
    .replace(/^Microsoft Mail Internet Headers.*\r?\n|\0+$/g, '')
    .split(/(?<=\n)\r?\n/, 1);
  if (!header?.trim())
    throw new Refused(
      'not-mail',
      `This Outlook .msg has no internet header: it is a draft, or never left its server. ${GET_SOURCE}`,
    );
  return { bytes: textToBytes(header), notices: [info('container', NOTICE)] };
}
