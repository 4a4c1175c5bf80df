// The message that every lesson starts from: Ann writes to a list, and the list sends her message on to Bo.

import { CRLF, textToBytes } from '../base/octets.ts';
import { buildChain, envelopeOf, type HopPlan } from '../lab/build-chain.ts';
import { ANN, planHop, SENT_AT, sending, TEAM } from '../lab/plan-hop.ts';
import { type KeyAnswer, withOrigin } from '../protocol/keys/source.ts';
import type { AnalyzeOptions } from '../protocol/options.ts';

/** A message as it is delivered, with all that is needed to check it without DNS or a clock. */
export interface LessonMessage {
  message: Uint8Array;
  keys: Record<string, KeyAnswer>;
  options: AnalyzeOptions;
}

export const DELIVERED_AT = SENT_AT + 300;

export const STRANGER = 'vic@elsewhere.example';

/** These texts have LF line endings, as in a text box. `compose` turns them into CRLF. */
const ORIGINAL_HEADER = `From: Ann <${ANN}>
To: ${TEAM}
Subject: Lunch on Friday
Date: Fri, 18 Dec 2026 09:00:00 +0000`;

export const ORIGINAL_BODY = `Hello all,

Lunch is at noon. The menu:
https://cafe.example/menu

Ann
`;

export const withCrlf = (text: string): string => text.replace(/\r\n?|\n/g, CRLF);

export const compose = (header: string, body: string): Uint8Array =>
  textToBytes(withCrlf(header ? `${header}\n\n${body}` : `\n${body}`));

export const ORIGINAL = compose(ORIGINAL_HEADER, ORIGINAL_BODY);

export const forwarderHop = () =>
  planHop('reader.example', sending('forward@reader.example', 'bo@home.example'), { time: SENT_AT + 120 });

/** Signs at each hop, and delivers with the envelope of the last. */
export async function deliver(planned: readonly Promise<HopPlan>[], original = ORIGINAL): Promise<LessonMessage> {
  const hops = await Promise.all(planned);
  const { message, records } = await buildChain(original, hops);
  const answers = Object.entries(records).map(([name, record]) => [name, { records: [record] }]);
  return {
    message,
    keys: withOrigin(Object.fromEntries(answers), 'example'),
    options: { now: DELIVERED_AT, ...envelopeOf(hops.at(-1)) },
  };
}

export const withOptions = (delivered: LessonMessage, options: AnalyzeOptions): LessonMessage => ({
  ...delivered,
  options: { ...delivered.options, ...options },
});
