// What a header shows of the programs that handled the message. All of it is unsigned, so it is only ever a hint.
import { lowerAscii } from '../../base/octets.ts';
import { type Field, fieldsNamed } from '../../mail/message.ts';

interface Program {
  name: string;
  /** Matches a field that the program writes, as `name:value` in lower case. */
  mark: RegExp;
}

const LISTS: Program[] = [
  { name: 'Mailman 3', mark: /^x-mailman-version:\s*3|^x-mailman-rule-/ },
  { name: 'Mailman 2', mark: /^x-mailman-version:\s*2/ },
  { name: 'Sympa', mark: /^x-sympa|^x-sequence:|^list-help:.*sympa/s },
  { name: 'Google Groups', mark: /^x-google-group-id:/ },
  { name: 'Groups.io', mark: /^x-groupsio-|^x-gm-message-state:.*groups\.io/s },
  { name: 'LISTSERV', mark: /^x-lsv-|^list-help:.*listserv/s },
  { name: 'ezmlm', mark: /^mailing-list:.*ezmlm/s },
];

const GATEWAYS: Program[] = [
  { name: 'SpamAssassin', mark: /^x-spam-prev-subject:/ },
  { name: 'Sendmail', mark: /^x-mime-autoconverted:/ },
  { name: 'Microsoft Exchange', mark: /^x-ms-exchange-organization-|^x-forefront-antispam-report:/ },
  { name: 'Proofpoint', mark: /^x-proofpoint-/ },
  { name: 'Mimecast', mark: /^x-mimecast-/ },
  { name: 'Barracuda', mark: /^x-barracuda-/ },
  { name: 'MailScanner', mark: /^x-[\w.-]*mailscanner/ },
];

function programsIn(programs: readonly Program[], fields: readonly Field[]): string[] {
  const lines = fields.slice(0, 1000).map(({ key, value }) => `${key}:${lowerAscii(value.slice(0, 300))}`);
  return programs.filter(({ mark }) => lines.some((line) => mark.test(line))).map(({ name }) => name);
}

export const listProgram = (fields: readonly Field[]): string | undefined => programsIn(LISTS, fields)[0];
export const gatewayPrograms = (fields: readonly Field[]): string[] => programsIn(GATEWAYS, fields);

/**
 * Whether a mailing list handled the message. List-Unsubscribe and List-Id do not count, since bulk senders write those
 * too.
 */
export const hasListMarks = (fields: readonly Field[]): boolean =>
  fieldsNamed(fields, 'list-post').length > 0 || listProgram(fields) !== undefined;
