// How the report describes each Message-Instance and DKIM2-Signature field.
import { bytesToHex } from '@noble/hashes/utils.js';
import { bytesToBase64 } from '../base/base64.ts';
import { visibleOctets } from '../base/visible.ts';
import { strip, unfold } from '../base/whitespace.ts';
import { secondsToDate, shorten } from '../base/words.ts';
import type { Path } from '../mail/address.ts';
import { findTag, type Tag } from '../mail/tag-list.ts';
import { type Signature, signerOf } from '../protocol/dkim2/chain.ts';
import type { Comparison, InstanceCheck } from '../protocol/dkim2/checks/hashes.ts';
import type { ItemCheck, SignatureCheck } from '../protocol/dkim2/checks/signatures.ts';
import { type CheckState, type FaultLocation, wordingOf } from '../protocol/dkim2/problems.ts';
import { decodeJson } from '../protocol/dkim2/read/json-value.ts';
import type { Verification } from '../protocol/dkim2/verify.ts';
import { describeRecipe, stepFaultsIn } from './describe-recipe.ts';
import type { ComparisonReport, FindingReport, InstanceReport, SignatureReport, TagReport } from './schema.ts';

const LONGEST_VALUE = 16_384;
const MOST_TAGS = 64;

export const locationOf = ({ id }: FaultLocation, part: string | undefined): string =>
  id && part ? `${id}.${part}` : id;

const showPath = ({ raw }: Path): string => visibleOctets(raw);

export function describeTags(tags: readonly Tag[], decode: (tag: Tag) => string | null | undefined): TagReport[] {
  return tags.slice(0, MOST_TAGS).map((tag) => {
    const value = tag.value.slice(0, LONGEST_VALUE);
    // A long value is shown without its folds. A short one keeps its spaces, since they may be what is wrong with it.
    const shown = visibleOctets(value.length > 64 ? strip(value) : unfold(value).replaceAll('\t', ' '));
    const decoded = tag === findTag(tags, tag.name) ? decode(tag) : null;
    return {
      name: tag.name,
      value: value.length < tag.value.length ? `${shown}…` : shown,
      decoded: decoded ? shorten(decoded, LONGEST_VALUE) : null,
    };
  });
}

function describeFindings({ findings, rules }: Verification, location: FaultLocation): FindingReport[] {
  return findings
    .filter((finding) => finding.location === location)
    .map(({ code, label, part, detail, outcome }) => ({
      code,
      label,
      detail,
      location: locationOf(location, part),
      state: typeof outcome === 'string' ? outcome : (wordingOf(outcome.code, rules.wording).state as CheckState),
    }));
}

export const describeComparison = ({ state, claimed, computed, reason }: Comparison): ComparisonReport => ({
  state,
  reason,
  claimed: claimed && bytesToBase64(claimed.subarray(0, 256)),
  computed: computed && bytesToBase64(computed),
});

const jsonIn = ({ value }: Tag) => (value.length < LONGEST_VALUE ? decodeJson(value)?.text : null);

/** Matching hashes prove nothing in an instance that anyone could have added. */
function unsignedInstanceFindings({ instance }: InstanceCheck, { chain, problems }: Verification): FindingReport[] {
  if (signerOf(chain, instance.number)) return [];
  const refused = problems.some(({ code, location }) => code === 'instance-unsigned' && location === instance);
  const detail = refused
    ? 'No signature covers this instance, so its hashes prove nothing: anyone could have added it.'
    : 'No signature that can be read covers this instance, so its hashes prove nothing.';
  const state = refused ? 'permerror' : 'unchecked';
  return [{ code: 'signed', label: 'Signed', state, detail, location: locationOf(instance, 'm') }];
}

export function describeInstance(check: InstanceCheck, verification: Verification): InstanceReport {
  const { id, number, tags, recipe } = check.instance;
  return {
    id,
    m: number,
    header: check.header,
    body: check.body,
    signedBy: signerOf(verification.chain, number)?.number ?? null,
    tags: describeTags(tags, (tag) => (tag.name === 'r' ? null : jsonIn(tag))),
    hashes: check.sets.flatMap((sets, group) =>
      sets.map(({ algorithm, state, header, body }) => ({
        group,
        algorithm: shorten(algorithm),
        state,
        header: describeComparison(header),
        body: describeComparison(body),
      })),
    ),
    variant: check.header === 'pass' ? check.headerVariant.label : null,
    recipe:
      recipe &&
      describeRecipe(recipe, stepFaultsIn(verification.problems.filter(({ location }) => location.id === id))),
    checks: [...unsignedInstanceFindings(check, verification), ...describeFindings(verification, check.instance)],
  };
}

function decodeSignatureTag(tag: Tag, { time, mailFrom, rcptTo }: Signature): string | null | undefined {
  if (tag.name === 't') return time === null ? null : secondsToDate(time);
  if (tag.name === 'mf') return mailFrom && showPath(mailFrom);
  return tag.name === 'rt' ? rcptTo?.map(showPath).join(', ') : jsonIn(tag);
}

async function rsaDigests({ key, item, variant }: ItemCheck, { input }: SignatureCheck, { rules }: Verification) {
  const form = (variant ?? rules.signingForms[0])?.form;
  if (!key?.rsa || !item.value || !form || typeof input === 'string') return null;
  const computed = bytesToHex(await input.digest(form, 'sha256'));
  if (variant) return { computed, recovered: computed };
  const recovered = key.rsa.recoverDigest(item.value);
  return { computed, recovered: recovered && bytesToHex(recovered) };
}

export async function describeSignature(check: SignatureCheck, verification: Verification): Promise<SignatureReport> {
  const { signature } = check;
  const describeItem = async (itemCheck: ItemCheck, group: number) => {
    const { item, state, detail, keyName, key, variant } = itemCheck;
    return {
      group,
      selector: shorten(item.selector, 253),
      algorithm: shorten(item.algorithm),
      state,
      detail,
      keyName,
      key: key?.description ?? null,
      encoding: (item.value && key?.signatureShape?.(item.value)) ?? null,
      variant: variant?.label ?? null,
      digests: await rsaDigests(itemCheck, check, verification),
    };
  };
  return {
    id: signature.id,
    i: signature.number,
    signature: check.state,
    reason: check.reason,
    m: signature.covers,
    domain: signature.domain,
    time: signature.time,
    mailFrom: signature.mailFrom && showPath(signature.mailFrom),
    rcptTo: signature.rcptTo?.map(showPath) ?? [],
    nextDomain: signature.nextDomain,
    flags: signature.flags.slice(0, MOST_TAGS),
    tags: describeTags(signature.tags, (tag) => decodeSignatureTag(tag, signature)),
    items: await Promise.all(check.items.flatMap((items, group) => items.map((item) => describeItem(item, group)))),
    checks: describeFindings(verification, signature),
  };
}
