// Forms that hold a message whole. To add one, write its reader and list it here.

import type { Reader } from '../reader.ts';
import { readBase64 } from './base64.ts';
import { readCurlTrace } from './curl-trace.ts';
import { readEmlx } from './emlx.ts';
import { readGzip } from './gzip.ts';
import { readHexDump } from './hex-dump.ts';
import { readImap } from './imap.ts';
import { readJson } from './json.ts';
import { readLinkOrCaseFile } from './link.ts';
import { readMarkup } from './markup.ts';
import { readMbox } from './mbox.ts';
import { readMmdf } from './mmdf.ts';
import { readMultiLineLiteral } from './multi-line-literal.ts';
import { readOctetList } from './octet-list.ts';
import { readOutlookMsg } from './outlook-msg.ts';
import { readPhpMailerHtml } from './phpmailer-log.ts';
import { readPop3 } from './pop3.ts';
import { readPostcat } from './postcat.ts';
import { readBdatLog } from './smtp-bdat.ts';
import { readEscapedSmtpLog } from './smtp-escaped-log.ts';
import { readSmtpLog } from './smtp-log.ts';
import { readStringLiteral } from './string-literal.ts';
import { readTar } from './tar.ts';
import { readZip } from './zip.ts';

/** Tried in this order: first the forms that are known by their first octets, then those that are searched for. */
export const CONTAINERS: Record<string, Reader> = {
  gzip: readGzip,
  zip: readZip,
  tar: readTar,
  'outlook-msg': readOutlookMsg,
  link: readLinkOrCaseFile,
  mbox: readMbox,
  mmdf: readMmdf,
  emlx: readEmlx,
  json: readJson,
  'curl-trace': readCurlTrace,
  'hex-dump': readHexDump,
  'octet-list': readOctetList,
  base64: readBase64,
  postcat: readPostcat,
  imap: readImap,
  pop3: readPop3,
  'phpmailer-html': readPhpMailerHtml,
  'smtp-escaped-log': readEscapedSmtpLog,
  'smtp-bdat-log': readBdatLog,
  'smtp-log': readSmtpLog,
  'string-literal': readStringLiteral,
  'multi-line-literal': readMultiLineLiteral,
  markup: readMarkup,
};
