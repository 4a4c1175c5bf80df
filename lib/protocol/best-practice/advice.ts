// What draft-ietf-dkim-dkim2-bcp-01 advises, as far as one message shows it. None of it changes a verdict.
import { trim } from '../../base/whitespace.ts';
import { duration, listed } from '../../base/words.ts';
import { within } from '../../mail/domain.ts';
import { findTag } from '../../mail/tag-list.ts';
import type { Dkim1Check } from '../dkim1/verify.ts';
import { hopName, signerOf } from '../dkim2/chain.ts';
import type { SignatureCheck } from '../dkim2/checks/signatures.ts';
import { DAY, LIFETIME } from '../dkim2/checks/time.ts';
import type { Verification } from '../dkim2/verify.ts';
import { missingExplodedFlags } from './exploded.ts';

export interface Advice {
  code: string;
  /** The section of the best-practice draft, unless it names another document. */
  section: string;
  message: string;
}

const ADVISED_RSA_BITS = 2048;
const CLOCK_SLACK = 300;
const MUCH_TEXT = 2000;
const LONG_CHAIN = 32;

const advise = (code: string, section: string, message: string): Advice => ({ code, section, message });

function* signatureAdvice(
  { signature, items }: SignatureCheck,
  { rules }: Verification,
  now: number,
): Generator<Advice> {
  const hop = hopName(signature);
  for (const { key, record, keyName } of items.flat()) {
    if (key?.rsa && key.rsa.bits < ADVISED_RSA_BITS)
      yield advise('short-rsa-key', '3.1', `${keyName} has ${key.rsa.bits} bits; ${ADVISED_RSA_BITS} are advised.`);
    if (
      findTag(record?.tags ?? [], 't')
        ?.value.split(':')
        .map(trim)
        .includes('y')
    ) {
      yield advise('testing-flag', '3.5', `${keyName} has t=y, which DKIM2 ignores: failures count in full.`);
    }
  }
  const age = now - (signature.time ?? now);
  if (age > LIFETIME - 2 * DAY && age <= LIFETIME)
    yield advise('near-expiry', '3.6', `The signature of ${hop} had ${duration(LIFETIME - age)} left of its 14 days.`);
  if (age < -CLOCK_SLACK && age >= -DAY)
    yield advise('clock-ahead', '3.6', `The clock of ${hop} seems ${duration(-age)} ahead.`);
  const retired = signature.flags.filter((flag) => flag === 'donotmodify' || flag === 'donotexplode');
  if (retired.length && !rules.requestFlags)
    yield advise('retired-flag', '4.1', `${hop} sets ${listed(retired)}, which this draft does not enforce.`);
}

function* chainAdvice({ chain, signatures, result }: Verification, dkim1: readonly Dkim1Check[]): Generator<Advice> {
  const single = signatures.filter(({ items }) => new Set(items.flat().map(({ item }) => item.algorithm)).size === 1);
  if (single.length)
    yield advise(
      'one-algorithm',
      '3.2',
      `Signing with two algorithms eases the move away from one. Only one was used by ${listed(single.map(({ signature }) => hopName(signature)))}.`,
    );
  if (!dkim1.length)
    yield advise('no-dkim1', '3.3', 'There is no DKIM1 signature. Most receivers, and DMARC, still need one.');
  const domains = chain.signatures.map(({ domain }) => domain);
  const absent = new Set(
    dkim1.flatMap(({ signature: { domain } }) =>
      domain && !domains.some((other) => within(domain, other) || within(other, domain)) ? domain : [],
    ),
  );
  if (absent.size)
    yield advise(
      'dkim1-only-hop',
      '6.1.2',
      `${listed([...absent])} signed with DKIM1 but is not in the DKIM2 chain, so a hop may be missing from it.`,
    );
  const asking = chain.signatures.find(({ flags }) => flags.includes('feedback'));
  const later = chain.signatures.filter(({ number }) => asking && number > asking.number);
  if (later.length && !later.some(({ flags }) => flags.includes('feedhere'))) {
    yield advise(
      'feedback-reveals',
      '5.4',
      `${hopName(asking)} asks for feedback and no forwarder set feedhere, so feedback would reveal where the message went.`,
    );
  }
  if (chain.signatures.length > LONG_CHAIN)
    yield advise('long-chain', '7.5', `Some verifiers refuse more than ${LONG_CHAIN} signatures.`);
  for (const { recipe, number } of chain.instances) {
    const steps = Array.isArray(recipe?.body) ? recipe.body : [];
    const restored = steps
      .flatMap((step) => (step.kind === 'literal' ? step.items : []))
      .reduce((sum, item) => sum + item.length, 0);
    if (restored > MUCH_TEXT)
      yield advise(
        'recipe-restores-text',
        '5.7',
        `The recipe of m=${number} carries ${restored} octets of text that were removed. Anyone who has the message can read them.`,
      );
  }
  const revisers = new Set(
    chain.instances.filter(({ recipe }) => recipe).map(({ number }) => hopName(signerOf(chain, number))),
  );
  if (result === 'pass' && revisers.size)
    yield advise(
      'changes-declared',
      '6.2',
      `A pass shows that the changes by ${listed([...revisers])} were declared, not that they are harmless.`,
    );
  if (result === 'fail' || result === 'permerror')
    yield advise('smtp-reply', '6.2', 'A receiver that enforces DKIM2 would reject this with 550 5.7.x.');
  if (result === 'temperror')
    yield advise('smtp-reply', '6.2', 'A receiver that enforces DKIM2 would defer this with 451 4.7.5.');
}

export function adviceFor(verification: Verification, dkim1: readonly Dkim1Check[], now: number): Advice[] {
  if (!verification.signatures.length) return [];
  const all = [
    ...verification.signatures.flatMap((check) => [...signatureAdvice(check, verification, now)]),
    ...chainAdvice(verification, dkim1),
    ...missingExplodedFlags(verification.chain).map((message) =>
      advise('exploded-missing', '12.5 of the specification', message),
    ),
  ];
  return [...new Map(all.map((advice) => [advice.message, advice])).values()];
}
