// Authentic From (§11, §14.8).
import { LIMITS } from '../../../base/limits.ts';
import { memo } from '../../../base/memo.ts';
import { octetsToText } from '../../../base/octets.ts';
import { quoted } from '../../../base/words.ts';
import { readAddressList } from '../../../mail/address-list.ts';
import { relaxedValue } from '../../../mail/canonical-field.ts';
import { within } from '../../../mail/domain.ts';
import { isLiteral } from '../../../mail/mailbox.ts';
import { type Field, fieldsNamed } from '../../../mail/message.ts';
import { type Notice, warning } from '../../../mail/notice.ts';
import { ignoredStrictRecord, policyName, readPolicy } from '../../keys/policy.ts';
import type { KeyRing } from '../../keys/ring.ts';
import { type Chain, type Signature, signatureNumbered, signerOf } from '../chain.ts';
import type { Rules } from '../draft.ts';
import { isKnown, type Revision } from '../revisions.ts';
import { type Finding, findingsOf } from './finding.ts';

const fromValues = memo((fields: readonly Field[]) => fieldsNamed(fields, 'from').map((field) => relaxedValue(field)));

const unquotedNameWarning = (from: string): Notice =>
  warning('not-portable', `${from} has a display name that needs quotes. Strict verifiers refuse such a From.`);

const ignoredPolicyWarning = (name: string, record: string): Notice =>
  warning(
    'policy-ignored',
    `${name} has the record ${quoted(record)}, which seems meant to forbid signatures by subdomains. It has no effect: only “v=DKIM1; f=strict” has.`,
  );

async function checkPolicy(signature: Signature, domain: string, keys: KeyRing, caveats: Notice[]): Promise<Finding> {
  const found = findingsOf(signature, 'from', 'd');
  const name = policyName(domain);
  const answer = await keys.lookUp(name);
  const signer = `d=${signature.domain} is a subdomain of the From domain`;
  if (!answer) return found.unchecked(`Waiting for ${name}.`);
  const policy = readPolicy(answer);
  if (policy === 'allowed') {
    const ignored = ignoredStrictRecord(answer);
    const all = ignored ? [...caveats, ignoredPolicyWarning(name, ignored)] : caveats;
    return found.pass(`${signer}, and ${name} does not forbid that.`, all);
  }
  const why = {
    strict: 'says f=strict',
    multiple: 'has more than one policy record',
    malformed: 'has an ill-formed policy record',
    unavailable: `could not be looked up: ${'error' in answer && answer.error}`,
  }[policy];
  return found.fault(`policy-${policy}`, `${signer}, and ${name} ${why}.`, domain);
}

async function checkOne({ m, fields }: Revision, signature: Signature, rules: Rules, keys: KeyRing): Promise<Finding> {
  const found = findingsOf(signature, 'from', 'd');
  if (!isKnown(fields)) return found.unchecked(`The From of m=${m} is not known: ${fields.why}.`);
  if (!signature.domain) return found.unchecked('d= cannot be read.');
  const [value, second] = fromValues(fields);
  if (value === undefined) return found.fault('from-not-authentic', `Revision m=${m} has no From field.`);
  if (second !== undefined) return found.fault('from-multiple', `Revision m=${m} has more than one From field.`);

  const from = `The From of m=${m}, ${quoted(octetsToText(value))},`;
  if (value.length > LIMITS.fromOctets)
    return found.fault('from-not-authentic', `${from} is past the limit of ${LIMITS.fromOctets} octets.`);
  const list = readAddressList(value);
  if (!list) return found.fault('from-not-authentic', `${from} is not a well-formed address (RFC 5322).`);
  const [address, other] = list.addresses;
  if (other) return found.fault('from-multiple', `${from} has more than one address.`);
  if (address && isLiteral(address)) return found.fault('from-literal', `${from} has an IP address for a domain.`);
  if (!address?.domain) return found.fault('from-not-authentic', `${from} holds no valid address.`);
  const caveats = list.unquotedName ? [unquotedNameWarning(from)] : [];
  if (within(address.domain, signature.domain)) return found.pass(`${from} is within d=${signature.domain}.`, caveats);
  if (rules.authenticFrom === 'policy' && within(signature.domain, address.domain)) {
    return checkPolicy(signature, address.domain, keys, caveats);
  }
  return found.fault('from-not-authentic', `${from} is not in d=${signature.domain} or a subdomain of it.`);
}

/** The first From is held against i=1, and each later change against the signature that first covers it. */
export function checkFrom(
  chain: Chain,
  revisions: readonly Revision[],
  rules: Rules,
  keys: KeyRing,
): Promise<Finding[]> {
  const first = signatureNumbered(chain, 1)?.covers;
  if (rules.authenticFrom === 'unchecked' || !first) return Promise.resolve([]);
  const checks = revisions.flatMap((revision, index) => {
    const signer = signerOf(chain, revision.m);
    if (!signer || revision.m < first) return [];
    const earlier = revisions[index + 1]?.fields;
    if (revision.m > first) {
      if (!isKnown(revision.fields) || !earlier || !isKnown(earlier)) return [];
      if (fromValues(earlier).join('\n') === fromValues(revision.fields).join('\n')) return [];
    }
    return checkOne(revision, signer, rules, keys);
  });
  return Promise.all(checks.reverse());
}
