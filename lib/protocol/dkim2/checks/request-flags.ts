// `donotmodify` and `donotexplode`, which drafts -02 to -06 have verifiers enforce.
import { memo } from '../../../base/memo.ts';
import { relaxedField } from '../../../mail/canonical-field.ts';
import { type Chain, hopName, type Signature, signerOf } from '../chain.ts';
import type { Rules } from '../draft.ts';
import { hashedFields } from '../header-form.ts';
import { isKnown, type Revision } from '../revisions.ts';
import { type Finding, findingsOf } from './finding.ts';

const bodyHashes = ({ instance }: Revision) =>
  new Map(instance?.hashes.flat().map(({ algorithm, body }) => [algorithm, `${body}`]));

function bodyChanged(earlier: Revision, later: Revision): boolean {
  const laterHashes = bodyHashes(later);
  const shared = [...bodyHashes(earlier)].filter(([algorithm]) => laterHashes.has(algorithm));
  if (!shared.length) return Boolean(later.instance?.recipe?.body);
  return shared.some(([algorithm, hash]) => laterHashes.get(algorithm) !== hash);
}

/** Adding fields is allowed; removing or altering one, or touching the body, is not. */
const wasModified = memo((earlier: Revision, later: Revision, ignored: Rules['ignored']): boolean => {
  if (bodyChanged(earlier, later)) return true;
  if (!isKnown(earlier.fields) || !isKnown(later.fields)) return later.instance?.recipe?.headers === 'lost';
  const left = new Map<string, number>();
  for (const line of later.fields.map(relaxedField)) left.set(line, (left.get(line) ?? 0) + 1);
  for (const line of hashedFields(earlier.fields, ignored).map(relaxedField)) {
    const copies = left.get(line);
    if (!copies) return true;
    left.set(line, copies - 1);
  }
  return false;
});

function checkUnmodified(signature: Signature, chain: Chain, revisions: readonly Revision[], rules: Rules): Finding {
  const found = findingsOf(signature, 'donotmodify', 'f');
  const changed = revisions.findLast((revision, index) => {
    const earlier = revisions[index + 1];
    return revision.m > (signature.covers ?? 0) && earlier && wasModified(earlier, revision, rules.ignored);
  });
  if (!changed) return found.pass('No later hop changed the body, or altered or removed a field.');
  return found.fault(
    'modified-despite-flag',
    `${hopName(signerOf(chain, changed.m))} changed the message in m=${changed.m}.`,
  );
}

function checkUnexploded(signature: Signature, chain: Chain): Finding {
  const found = findingsOf(signature, 'donotexplode', 'f');
  const exploder = chain.signatures.find(
    ({ number, flags }) => number > signature.number && flags.includes('exploded'),
  );
  if (!exploder) return found.pass('No later hop says that it exploded the message.');
  return found.fault('exploded-despite-flag', `${hopName(exploder)} sent the message on to several recipients.`);
}

export const checkRequestFlags = (chain: Chain, revisions: readonly Revision[], rules: Rules): Finding[] =>
  chain.signatures.flatMap((signature) => [
    ...(signature.flags.includes('donotmodify') ? [checkUnmodified(signature, chain, revisions, rules)] : []),
    ...(signature.flags.includes('donotexplode') ? [checkUnexploded(signature, chain)] : []),
  ]);
