import type { HopPlan } from '../lab/build-chain.ts';
import { authorHop, BO, listHop, planHop, sending, TEAM_BOUNCES } from '../lab/plan-hop.ts';
import { envelopeFault } from '../mail/envelope.ts';
import { DAY } from '../protocol/dkim2/checks/time.ts';
import { DELIVERED_AT, deliver, forwarderHop, type LessonMessage, STRANGER, withOptions } from './delivery.ts';

export type CustodyScenario = 'delivered' | 'replayed' | 'resigned' | 'forwarded' | 'handed-over';

/** The envelope that the last receiver sees. */
export interface RealEnvelope {
  mailFrom: string;
  rcptTo: string;
}

export interface CustodySettings {
  scenario: CustodyScenario;
  /** One for each scenario, so that trying another scenario keeps what was typed. */
  envelopes: Record<CustodyScenario, RealEnvelope>;
  daysLate: number;
}

const SPAMMER = 'offers@spammer.example';
const HOST = 'forward@host.example';

export const REAL_ENVELOPES: CustodySettings['envelopes'] = {
  delivered: { mailFrom: TEAM_BOUNCES, rcptTo: BO },
  replayed: { mailFrom: TEAM_BOUNCES, rcptTo: STRANGER },
  resigned: { mailFrom: SPAMMER, rcptTo: STRANGER },
  forwarded: { mailFrom: 'forward@reader.example', rcptTo: 'bo@home.example' },
  'handed-over': { mailFrom: HOST, rcptTo: 'bo@home.example' },
};

const HOPS_AFTER_LIST: Record<CustodyScenario, () => Promise<HopPlan>[]> = {
  delivered: () => [],
  replayed: () => [],
  resigned: () => [planHop('spammer.example', sending(SPAMMER, STRANGER), { time: DELIVERED_AT - 60 })],
  forwarded: () => [forwarderHop()],
  'handed-over': () => [
    planHop('reader.example', { nextDomain: 'host.example' }, { time: DELIVERED_AT - 120 }),
    planHop('host.example', sending(HOST, 'bo@home.example'), { time: DELIVERED_AT - 60 }),
  ],
};

export async function buildCustodyMessage({ scenario, envelopes, daysLate }: CustodySettings): Promise<LessonMessage> {
  const envelope = sending(envelopes[scenario].mailFrom, envelopes[scenario].rcptTo);
  const fault = envelopeFault(envelope);
  if (fault) throw new Error(fault);
  const delivered = await deliver([authorHop(), listHop(), ...HOPS_AFTER_LIST[scenario]()]);
  return withOptions(delivered, { ...envelope, now: DELIVERED_AT + daysLate * DAY });
}
