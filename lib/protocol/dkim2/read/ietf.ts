// The wire format of draft-ietf-dkim-dkim2-spec, from -00 on (§9, §10).
import { LIMITS } from '../../../base/limits.ts';
import { bytesToOctets, type Octets } from '../../../base/octets.ts';
import type { PathRole } from '../../../mail/smtp-path.ts';
import type { Tag } from '../../../mail/tag-list.ts';
import { readJsonInstance, readSignatureSets, readTimedSignature } from './common-tags.ts';
import { type Family, SIGNATURE_KEY } from './family.ts';
import { peek, type TagReader } from './tag-reader.ts';

function readEncodedPath(reader: TagReader, tag: Tag, encoded: Octets, role: PathRole) {
  const bytes = reader.base64(tag, encoded);
  return bytes && reader.path(tag, bytesToOctets(bytes), role);
}

function readRecipients(reader: TagReader, tag: Tag) {
  const encoded = tag.value.split(',', LIMITS.recipients + 1);
  if (encoded.length > LIMITS.recipients)
    return reader.refuse('rt', `rt= is past the limit of ${LIMITS.recipients} recipients.`);
  const paths = encoded.map((path) => readEncodedPath(reader, tag, path, 'recipient'));
  return paths.every((path) => path !== null) ? paths : null;
}

function readRoute(reader: TagReader) {
  const next = reader.optional('nd') && reader.syntax.nextDomain ? reader.optional('nd') : undefined;
  const unexpected = next && (reader.optional('mf') ?? reader.optional('rt'))?.name;
  if (unexpected) {
    const detail = `nd= stands in place of mf= and rt=, so ${unexpected}= may not appear beside it.`;
    reader.faults.push({ code: 'signature-tag-unexpected', part: unexpected, value: unexpected, detail });
  }
  if (next) return { nextDomain: reader.domain(next) };
  const [sender, recipients] = [reader.required('mf'), reader.required('rt')];
  return {
    mailFrom: sender ? readEncodedPath(reader, sender, sender.value, 'sender') : null,
    rcptTo: recipients ? readRecipients(reader, recipients) : null,
  };
}

export const ietfFamily: Family = {
  id: 'ietf',
  instanceKeys: ['message-instance'],
  recognizes: (field) =>
    [SIGNATURE_KEY, 'message-instance'].includes(field.key) && /^\d+$/.test(peek(field, 'm') ?? ''),
  readInstance: (field, syntax) => readJsonInstance(field, syntax, 'm'),
  readSignature: (field, syntax) =>
    readTimedSignature(field, syntax, 'm', (reader) => ({
      ...readSignatureSets(reader, reader.required('s')),
      ...readRoute(reader),
    })),
};
