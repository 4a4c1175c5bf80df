// The cast that every lesson shares: Ann writes to a list, and the list sends her message on to Bo.
import type { AnalyzeOptions } from '../../analysis/options.ts';
import { CRLF, textToBytes } from '../../base/octets.ts';
import { type KeyAnswer, withOrigin } from '../../keys/source.ts';
import { buildChain, envelopeOf, type HopPlan } from '../build-chain.ts';
import { demoKey } from '../demo-key.ts';
import { listEdit } from '../edit.ts';

/** A message as it is delivered, with all that is needed to check it without DNS or a clock. */
export interface Scene {
  message: Uint8Array;
  keys: Record<string, KeyAnswer>;
  options: AnalyzeOptions;
}

export const SENT_AT = Date.UTC(2026, 11, 18, 9) / 1000;
export const DELIVERED_AT = SENT_AT + 300;

export const ANN = 'ann@author.example';
export const TEAM = 'team@list.example';
export const TEAM_BOUNCES = 'team-bounces@list.example';
export const BO = 'bo@reader.example';
export const STRANGER = 'vic@elsewhere.example';

/** Texts end their lines in LF, as a text box does. */
const LETTER_HEADER = `From: Ann <${ANN}>
To: ${TEAM}
Subject: Lunch on Friday
Date: Fri, 18 Dec 2026 09:00:00 +0000`;

export const LETTER_BODY = `Hello all,

Lunch is at noon. The menu:
https://cafe.example/menu

Ann
`;

export const withCrlf = (text: string): string => text.replace(/\r\n?|\n/g, CRLF);

export const compose = (header: string, body: string): Uint8Array =>
  textToBytes(withCrlf(`${header && `${header}\n`}\n${body}`));

export const LETTER = compose(LETTER_HEADER, LETTER_BODY);

export const sending = (mailFrom: string, recipient: string) => ({ mailFrom, rcptTo: [recipient] });

export async function hopBy(domain: string, route: HopPlan['route'], rest: Partial<HopPlan> = {}): Promise<HopPlan> {
  return { domain, route, time: SENT_AT, keys: [[await demoKey(domain)]], ...rest };
}

export const authorHop = (rest: Partial<HopPlan> = {}) => hopBy('author.example', sending(ANN, TEAM), rest);

export const listHop = (rest: Partial<HopPlan> = {}) =>
  hopBy('list.example', sending(TEAM_BOUNCES, BO), {
    time: SENT_AT + 60,
    flags: ['exploded'],
    edit: listEdit('team', 'list.example'),
    ...rest,
  });

export const forwarderHop = () =>
  hopBy('reader.example', sending('forward@reader.example', 'bo@home.example'), { time: SENT_AT + 120 });

/** Signs at each hop, and delivers with the envelope of the last. */
export async function deliver(planned: readonly Promise<HopPlan>[], original = LETTER): Promise<Scene> {
  const hops = await Promise.all(planned);
  const { message, records } = await buildChain(original, hops);
  const answers = Object.entries(records).map(([name, record]) => [name, { records: [record] }]);
  return {
    message,
    keys: withOrigin(Object.fromEntries(answers), 'example'),
    options: { now: DELIVERED_AT, ...envelopeOf(hops.at(-1)) },
  };
}

export const withOptions = (scene: Scene, options: AnalyzeOptions): Scene => ({
  ...scene,
  options: { ...scene.options, ...options },
});
