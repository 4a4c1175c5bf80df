// Builds MIME mail for the tests of the views, with Node's own encoders.

import { SAMPLE_MESSAGE } from '../lab/sample.ts';
import { signDkim1 } from '../protocol/dkim1/sign.ts';
import type { View } from '../views/rows.ts';
import { author, chain, keyFor, list } from './chains.ts';

export const base64 = (content: string | Uint8Array, width = 76): string =>
  Buffer.from(content)
    .toString('base64')
    .replace(new RegExp(`.{1,${width}}`, 'g'), '$&\r\n');

export const encodedWord = (text: string): string => `=?utf-8?B?${Buffer.from(text).toString('base64')}?=`;

export const part = (type: string, content: string, encoding?: string): string =>
  `Content-Type: ${type}\r\n${encoding ? `Content-Transfer-Encoding: ${encoding}\r\n` : ''}\r\n${content}`;

export const base64Part = (type: string, content: string | Uint8Array): string => part(type, base64(content), 'base64');

export const multipart = (subtype: string, parts: string[], boundary = subtype): string =>
  part(
    `multipart/${subtype}; boundary="${boundary}"`,
    `${parts.map((inner) => `--${boundary}\r\n${inner}\r\n`).join('')}--${boundary}--\r\n`,
  );

/** `body` starts with its Content fields, and has one character for each octet. */
export const mail = (body: string, subject = 'Minutes'): Uint8Array =>
  Buffer.from(`From: ann@author.example\r\nTo: team@list.example\r\nSubject: ${subject}\r\n${body}`, 'latin1');

/** A signed chain in which a list re-encodes the Subject and a Latin-1 text, wraps the text and adds a footer to it. */
export function reencodedByList() {
  const sent = mail(part('text/plain; charset=iso-8859-1', 'Caf\xe9 at nine\r\n', '8bit'), encodedWord('Café'));
  const body = multipart('mixed', [base64Part('text/plain; charset=utf-8', 'Café at nine\nFooter\n')]);
  const edit = (message: Uint8Array) =>
    Buffer.concat([message.subarray(0, -sent.length), mail(body, '=?iso-8859-1?Q?Caf=E9?=')]);
  return chain([author(), list({ edit })], sent);
}

export async function onlyDkim1() {
  const key = await keyFor('author.example');
  const records = { [`${key.selector}._domainkey.author.example`]: key.record };
  return { message: await signDkim1(SAMPLE_MESSAGE, 'author.example', key), records };
}

const SIGNS: Record<string, string> = { added: '+', removed: '-', fold: '…' };

/** Each row as text: its sign, its changed words in «», and its note in {}. */
export const viewToText = (view: View): string[] =>
  Array.from({ length: view.length }, (_, index) => view.row(index)).map(({ kind, pieces, note }) => {
    const text = pieces.map(({ text, changed }) => (changed ? `«${text}»` : text)).join('');
    return `${SIGNS[kind] ?? ''}${text}${note ? ` {${note}}` : ''}`;
  });
