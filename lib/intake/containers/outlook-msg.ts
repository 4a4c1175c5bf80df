import { bytesToOctets, octetsToBytes, octetsToText } from '../../base/octets.ts';
import { info } from '../../mail/notice.ts';
import type { Unwrapped, Wrapped } from '../reader.ts';
import { GET_SOURCE, notRawMail, Refused } from '../refusal.ts';
import { aboveEmptyLine } from '../text-lines.ts';
import { omittedBody } from './cut-short.ts';

const NOTICE =
  'The header was taken from an Outlook .msg file. Outlook does not keep the body as it was signed, so it is left out.';

async function readProperties(bytes: Uint8Array) {
  // The reader is large, and few people need it.
  const { readMsgProperties } = await import('./outlook-msg-properties.ts');
  try {
    return readMsgProperties(bytes);
  } catch {
    return null;
  }
}

const upToZero = (bytes: Uint8Array | null): string => (bytes ? (bytesToOctets(bytes).split('\0', 1)[0] ?? '') : '');

/** Outlook keeps the header as it arrived, in a property of its own. */
export async function readOutlookMsg({ bytes, head }: Wrapped): Promise<Unwrapped | null> {
  if (!head.startsWith('\xd0\xcf\x11\xe0')) return null;
  const properties = await readProperties(bytes);
  if (!properties?.header && !properties?.messageClass)
    throw notRawMail('an office document or a damaged Outlook .msg');
  // Exchange may put a title above the header, and the headers of the MIME parts below it.
  const text = aboveEmptyLine(upToZero(properties.header).replace(/^Microsoft Mail Internet Headers.*\r?\n/, ''));
  if (!text.trim())
    throw new Refused(
      'not-mail',
      `This Outlook .msg has no internet header: it is a draft, or never left its server. ${GET_SOURCE}`,
    );
  const header = octetsToBytes(text);
  const omissions = await omittedBody(header, octetsToText(upToZero(properties.body)));
  return { bytes: header, notices: [info('container', NOTICE)], omissions };
}
