import { DAY } from '../../dkim2/checks/time.ts';
import { envelopeFault } from '../../mail/envelope.ts';
import type { HopPlan } from '../build-chain.ts';
import {
  authorHop,
  BO,
  DELIVERED_AT,
  deliver,
  forwarderHop,
  hopBy,
  listHop,
  type Scene,
  STRANGER,
  sending,
  TEAM_BOUNCES,
  withOptions,
} from './scene.ts';

export type CustodyStory = 'delivered' | 'replayed' | 'resigned' | 'forwarded' | 'handed-over';

/** The envelope that the last receiver sees. */
export interface RealEnvelope {
  mailFrom: string;
  rcptTo: string;
}

export interface CustodySettings {
  story: CustodyStory;
  /** One for each story, so that trying another story keeps what was typed. */
  envelopes: Record<CustodyStory, RealEnvelope>;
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

const HOPS_AFTER_LIST: Record<CustodyStory, () => Promise<HopPlan>[]> = {
  delivered: () => [],
  replayed: () => [],
  resigned: () => [hopBy('spammer.example', sending(SPAMMER, STRANGER), { time: DELIVERED_AT - 60 })],
  forwarded: () => [forwarderHop()],
  'handed-over': () => [
    hopBy('reader.example', { nextDomain: 'host.example' }, { time: DELIVERED_AT - 120 }),
    hopBy('host.example', sending(HOST, 'bo@home.example'), { time: DELIVERED_AT - 60 }),
  ],
};

export async function stageCustody({ story, envelopes, daysLate }: CustodySettings): Promise<Scene> {
  const envelope = sending(envelopes[story].mailFrom, envelopes[story].rcptTo);
  const fault = envelopeFault(envelope);
  if (fault) throw new Error(fault);
  const scene = await deliver([authorHop(), listHop(), ...HOPS_AFTER_LIST[story]()]);
  return withOptions(scene, { ...envelope, now: DELIVERED_AT + daysLate * DAY });
}
