// Messages of the usual MIME shapes, written by nodemailer so that their encoding owes nothing to this project.
import MailComposer from 'nodemailer/lib/mail-composer/index.js';
import type Mail from 'nodemailer/lib/mailer/index.js';

export const SENTENCE = 'The north gauge read four metres on Sunday';

const ASCII = `Hello,\r\n\r\n${SENTENCE}.\r\nFrom there, see https://author.example/tides?day=7 for more.\r\n\r\nAnn\r\n`;
const ACCENTED = `Grüße,\r\n\r\n${SENTENCE}, which is rather more than the café by the old bridge would like.\r\n\r\nAnn\r\n`;
const HTML = `<html><head></head><body>\r\n<p>Grüße. ${SENTENCE}, as <a href="https://author.example/tides">the table</a> says.</p>\r\n</body></html>\r\n`;
const ATTACHMENT = { filename: 'gauge.bin', content: Buffer.from(Array.from({ length: 200 }, (_, index) => index)) };

function compose(options: Mail.Options): Promise<Buffer> {
  const common = {
    from: 'Ann Reed <ann@author.example>',
    to: 'team@list.example',
    subject: 'High water',
    date: new Date(0),
    messageId: '<tide@author.example>',
    baseBoundary: 'tide',
  };
  return new MailComposer({ ...common, ...options }).compile().build();
}

const raw = (fields: string, body: string) =>
  Buffer.from(`From: ann@author.example\r\nSubject: High water\r\n${fields}\r\n${body}`, 'latin1');

const LATIN1 =
  'MIME-Version: 1.0\r\nContent-Type: text/plain; charset=ISO-8859-1\r\nContent-Transfer-Encoding: 8bit\r\n';

export async function clientMail(): Promise<Record<string, Uint8Array>> {
  return {
    ascii: await compose({ text: ASCII, replyTo: 'desk@author.example', cc: 'Bo Lind <bo@reader.example>' }),
    'quoted-printable': await compose({
      text: ACCENTED,
      subject: 'Re: Hochwasser an der Brücke',
      textEncoding: 'quoted-printable',
    }),
    base64: await compose({ text: ACCENTED, from: 'Zoë Reed <zoe@author.example>', textEncoding: 'base64' }),
    html: await compose({ html: HTML }),
    alternative: await compose({ text: ACCENTED, html: HTML }),
    mixed: await compose({ text: ASCII, html: HTML, attachments: [ATTACHMENT] }),
    latin1: raw(LATIN1, ACCENTED),
    'unlabelled 8-bit': raw('', ACCENTED),
    'long line': raw('', `${SENTENCE}.\r\n${'0123456789'.repeat(250)}\r\n`),
  };
}
