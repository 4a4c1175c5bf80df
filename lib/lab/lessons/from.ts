import { textToOctets } from '../../base/octets.ts';
import { quoted } from '../../base/words.ts';
import { policyName } from '../../keys/policy.ts';
import { parseAddressList } from '../../mail/address.ts';
import { isDomain, toALabels } from '../../mail/domain.ts';
import { editField, inSequence, listEdit } from '../edit.ts';
import { deliver, hopBy, LETTER, listHop, type Scene, sending, TEAM } from './scene.ts';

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

export async function stageFrom({ from, domain: typed, strict, list }: FromSettings): Promise<Scene> {
  const domain = toALabels(typed.trim());
  if (!domain || !isDomain(domain))
    throw new Error(`The signing domain ${quoted(typed)} is not a domain name such as author.example.`);
  const listFrom = LIST_FROM[list];
  const edit = inSequence(listEdit('team', 'list.example'), ...(listFrom ? [setFrom(listFrom)] : []));
  const scene = await deliver(
    [hopBy(domain, sending(`ann@${domain}`, TEAM)), listHop({ edit })],
    setFrom(from)(LETTER),
  );

  // "No policy" must be an answer too: a name that the scene leaves out counts as a DNS failure.
  const fromDomain = parseAddressList(textToOctets(from))?.[0]?.domain;
  if (fromDomain) scene.keys[policyName(fromDomain)] = { records: strict ? [STRICT_POLICY] : [], origin: 'example' };
  return scene;
}
