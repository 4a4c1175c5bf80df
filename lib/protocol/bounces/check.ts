// Delivery status notifications (§16).
import { octetsToText } from '../../base/octets.ts';
import { listed } from '../../base/words.ts';
import { bracketed, type Path, pathIdentity } from '../../mail/address.ts';
import { within } from '../../mail/domain.ts';
import { type Chain, signatureNumbered } from '../dkim2/chain.ts';

export { findReturned } from './parts.ts';

export interface BounceCheck {
  label: string;
  state: 'pass' | 'fail' | 'unchecked';
  detail: string;
}

const show = (paths: readonly Path[]): string => listed(paths.map((path) => octetsToText(bracketed(path))));

/** Holds what the bounce's first signature says against what the returned message's last one says. */
export function checkBounce(bounce: Chain, returned: Chain, signaturesVerify: boolean): BounceCheck[] {
  const first = signatureNumbered(bounce, 1);
  const last = returned.signatures.at(-1);
  const check = (label: string, holds: boolean, detail: string): BounceCheck => {
    if (!holds) return { label, state: 'fail', detail };
    // Domains that agree prove nothing while either signature is in doubt.
    return signaturesVerify
      ? { label, state: 'pass', detail }
      : { label, state: 'unchecked', detail: `${detail} But one of the two signatures is not verified.` };
  };
  if (!first?.domain || !last?.rcptTo) {
    const lacking = first?.domain
      ? 'The returned message has no last signature with rt=.'
      : 'The bounce has no DKIM2 signature.';
    return [{ label: 'Origin', state: 'unchecked', detail: lacking }];
  }
  const fromRecipient = last.rcptTo.some(({ address }) => within(address?.domain ?? null, first.domain));
  const checks = [
    check(
      'Origin',
      fromRecipient,
      `The message was sent to ${show(last.rcptTo)}, ${fromRecipient ? 'and' : 'but'} ${first.domain} signed the bounce.`,
    ),
  ];
  const { mailFrom, rcptTo } = first;
  if (mailFrom)
    checks.push(
      check(
        'Null sender',
        !mailFrom.address,
        mailFrom.address
          ? `A bounce is sent from <>, but this one came from ${show([mailFrom])}.`
          : 'It was sent from <>, as a bounce must be.',
      ),
    );
  if (rcptTo && last.mailFrom) {
    const sender = pathIdentity(last.mailFrom);
    const toSender = rcptTo.some((path) => pathIdentity(path) === sender);
    checks.push(
      check(
        'Destination',
        toSender,
        `The message came from ${show([last.mailFrom])}, ${toSender ? 'and' : 'but'} the bounce went to ${show(rcptTo)}.`,
      ),
    );
  }
  return checks;
}
