import { textToOctets } from '../base/octets.ts';
import { quoted } from '../base/words.ts';
import { editField, inSequence, listEdit } from '../lab/edit.ts';
import { listHop, planHop, sending, TEAM } from '../lab/plan-hop.ts';
import { parseAddressList } from '../mail/address.ts';
import { isDomain, toALabels } from '../mail/domain.ts';
import { policyName } from '../protocol/keys/policy.ts';
import { deliver, type LessonMessage, ORIGINAL } from './delivery.ts';

/** What the list puts in From; null leaves it alone. */
const LIST_FROM = {
  keeps: null,
  rewrites: `Ann via team <${TEAM}>`,
  forges: 'Your bank <help@bank.example>',
};

export interface FromSettings {
  from: string;
  /** The `d=` of the first signature. */
  domain: string;
  strict: boolean;
  list: keyof typeof LIST_FROM;
}

const STRICT_POLICY = 'v=DKIM1; f=strict';

const setFrom = (text: string) => editField('from', () => ` ${textToOctets(text)}`);

export async function buildFromMessage({ from, domain: typed, strict, list }: FromSettings): Promise<LessonMessage> {
  const domain = toALabels(typed.trim());
  if (!domain || !isDomain(domain))
    throw new Error(`The signing domain ${quoted(typed)} is not a domain name such as author.example.`);
  const listFrom = LIST_FROM[list];
  const edit = inSequence(listEdit('team', 'list.example'), ...(listFrom ? [setFrom(listFrom)] : []));
  const delivered = await deliver(
    [planHop(domain, sending(`ann@${domain}`, TEAM)), listHop({ edit })],
    setFrom(from)(ORIGINAL),
  );

  // Give an empty answer when there is no policy, because a name without an answer counts as a DNS failure.
  const fromDomain = parseAddressList(textToOctets(from))?.[0]?.domain;
  if (fromDomain)
    delivered.keys[policyName(fromDomain)] = { records: strict ? [STRICT_POLICY] : [], origin: 'example' };
  return delivered;
}
