import { listed } from '../../base/words.ts';
import { relaxedField } from '../../mail/canonical-field.ts';
import { signerOf } from '../dkim2/chain.ts';
import { fieldsAsSent, isKnown, type Revision } from '../dkim2/revisions.ts';
import type { Verification } from '../dkim2/verify.ts';
import { signedFields } from './canonical.ts';
import { checkBody, checkHeader, type Dkim1Check } from './verify.ts';

export interface Recovery {
  /** The newest revision at which the signature holds. */
  m: number;
  sentence: string;
}

async function changesBetween({ signature }: Dkim1Check, earlier: Revision, later: Revision): Promise<string[]> {
  const [was = [], now = []] = [earlier, later].map(({ fields }) =>
    isKnown(fields) ? signedFields(signature, fields) : [],
  );
  const differing = (these: typeof was, those: typeof was) => {
    const others = new Set(those.map(relaxedField));
    return these.filter((field) => !others.has(relaxedField(field))).map(({ name }) => name);
  };
  const names = new Map([...differing(was, now), ...differing(now, was)].map((name) => [name.toLowerCase(), name]));
  const body = (await checkBody(signature, later))?.matches === false ? ['the body'] : [];
  return [...[...names.values()].map((name) => `the ${name}`), ...body];
}

/** Looks for an earlier revision at which a DKIM1 signature that is broken now still holds. */
export async function recoverDkim1(check: Dkim1Check, { revisions, chain }: Verification): Promise<Recovery | null> {
  const brokenByChange = check.faults.every(
    ({ code }) => code === 'body-mismatch' || code === 'body-short' || code === 'signature-mismatch',
  );
  if (!check.faults.length || !brokenByChange) return null;
  for (const [index, later] of revisions.slice(0, -1).entries()) {
    const revision = revisions[index + 1];
    if (!revision || !isKnown(revision.fields)) return null;
    const content = { ...revision, fields: fieldsAsSent(revision.fields, revision.m, chain) };
    if (!(await checkHeader(check.signature, check.key, content))) continue;
    const body = await checkBody(check.signature, content);
    if (body && !body.matches) continue;
    const changes = listed(await changesBetween(check, revision, later)) || 'the layout of a signed field';
    const before = `before ${signerOf(chain, later.m)?.domain ?? 'a later hop'} changed ${changes}`;
    // The header passes already and the body is not known here, so this revision shows nothing new.
    if (!body && check.header === 'pass') return null;
    const claim = body ? 'valid' : 'its header fields verify (the body is not known)';
    return { m: revision.m, sentence: `Broken now, but ${claim} at m=${revision.m}, ${before}.` };
  }
  return null;
}
