// Orders the suspects for a DKIM2 signature that fails, and for any check of a DKIM1 signature.
import { areRelated } from '../../mail/domain.ts';
import { type Signature, signatureNumbered } from '../../protocol/dkim2/chain.ts';
import { CATALOGUE } from '../catalogue/catalogue.ts';
import type { CheckedMessage } from '../checked.ts';
import { type Failure, isExplained, type Place } from '../diagnosis.ts';
import { needsTwoSigners } from './hashes.ts';
import { dkim1Signer, dkim2Signer, inOrder, type Signer, type Suspect, theCopy } from './suspects.ts';
import { placeOfRepeat, traceAfter } from './traces.ts';

const EDITED = 'it edited the DKIM2 fields';
const REPLACED = 'the key was replaced, or another was published';

/** For a failure that a mistake in signing, or in the key record, explains. */
function mistakeSuspects({ mistakes }: Failure, signer: Signer, reason: string): Suspect[] {
  const [first] = mistakes;
  if (first?.code === 'sig-wrong-key')
    return [
      signer.key(REPLACED),
      signer.hop('it signed with another key'),
      signer.relayAfter('it altered the signature value'),
    ];
  return first && CATALOGUE[first.code].isInKeyRecord ? [signer.key('it is published wrongly')] : [signer.hop(reason)];
}

/** Whether the key is shown to be the signer's: it opens the RSA value, or it verifies another signature. */
function isKeyRight(signature: Signature, { verification, dkim1 }: CheckedMessage): boolean {
  const items = verification.signatures.flatMap((check) =>
    check.items.flat().map((item) => ({ ...item, of: check.signature })),
  );
  const verified = [
    ...items.filter(({ state }) => state === 'pass'),
    ...dkim1.filter(({ header }) => header === 'pass'),
  ];
  const failed = items.filter((item) => item.of === signature && item.state === 'fail');
  return failed.every(({ key, keyName }) => key?.rsa || verified.some((other) => other.keyName === keyName));
}

/** The signatures that fail unexplained in a row with this one. A signature signs all those before it. */
export function failingRow(signature: Signature, unexplained: readonly string[], checked: CheckedMessage): Signature[] {
  const { signatures } = checked.verification.chain;
  const fails = (other: Signature | undefined) => other && unexplained.includes(`${other.id}.signature`);
  let [first, last] = [signatures.indexOf(signature), signatures.indexOf(signature)];
  while (fails(signatures[first - 1])) first--;
  while (fails(signatures[last + 1])) last++;
  const row = signatures.slice(first, last + 1);
  return row.some(({ domain }) => !areRelated(domain, signature.domain)) ? row : [signature];
}

export function signatureSuspects(
  failure: Failure,
  signature: Signature,
  unexplained: readonly string[],
  checked: CheckedMessage,
): Suspect[] {
  const signer = dkim2Signer(checked, signature);
  if (isExplained(failure)) return mistakeSuspects(failure, signer, 'it signs wrongly');
  const row = failingRow(signature, unexplained, checked);
  const last = row.at(-1) ?? signature;
  const next = signatureNumbered(checked.verification.chain, last.number + 1);
  const trace = traceAfter(last, checked);
  const relay = dkim2Signer(checked, last).relayAfter(EDITED);
  const editors = inOrder(
    trace && relay,
    next && dkim2Signer(checked, next).hop(`${EDITED} that it received`),
    relay,
    !next && theCopy(),
  );
  const signers = row.map((each) => dkim2Signer(checked, each).hop('it signed other octets than the draft says'));
  // One edit is likelier than a bug in each of two unrelated signers.
  if (row.length > 1) return inOrder(editors, signers);
  const isRight = isKeyRight(signature, checked);
  // Ed25519 cannot tell a wrong key from a wrong input, so the key is suspected only when no wrong input was found.
  const key = !isRight && failure.isSearchComplete && signer.key(REPLACED);
  return inOrder(isRight && trace && !trace.isRecipients && relay, signers, key, editors);
}

export function dkim1Suspects(
  failure: Failure,
  { index, part, isAsReceived }: Extract<Place, { kind: 'dkim1' }>,
  checked: CheckedMessage,
): Suspect[] {
  const signer = dkim1Signer(checked, index);
  const check = checked.dkim1[index];
  const reason = part === 'body' ? 'it hashed the body wrongly' : 'it signs wrongly';
  const relay = signer.relayAfter(part === 'body' ? 'it changed the body' : 'it changed a signed field');
  const copy = isAsReceived && theCopy();
  if (failure.mistakes.length) {
    const hasChanges = failure.changes.length > 0;
    const isChanged =
      hasChanges && (needsTwoSigners(failure, checked) || placeOfRepeat(failure, check?.signature.field) === 'above');
    return inOrder(isChanged && relay, mistakeSuspects(failure, signer, reason), hasChanges && relay);
  }
  if (failure.changes.length)
    return inOrder(relay, signer.hop(`it changed the ${part} after it signed`, 'change-after-hash'), copy);
  const key = part === 'header' && !check?.key?.rsa && signer.key(REPLACED);
  return inOrder(relay, signer.hop(reason), key, copy);
}
