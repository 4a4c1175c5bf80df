// The hashes and signature checks that a verdict cannot do without, for the baselines.
import { runAnalysis } from '../../lib/pipeline/run.ts';
import { isFault, readKeyRecord } from '../../lib/protocol/keys/record.ts';
import { givenKeys } from '../../lib/protocol/keys/source.ts';
import { type Signed, TIME } from '../../lib/testing/chains.ts';
import { hashedBytes } from '../../lib/views/views.ts';

/** For each Ed25519 signature: its key, value and input, and the header and body of the revision that it covers. */
export async function bareChecks({ message, records }: Signed) {
  const { evidence } = await runAnalysis(message, { now: TIME }, givenKeys(records), { summaryOnly: true });
  const bytesOf = (check: string) => {
    const hashed = evidence && hashedBytes(evidence, check);
    if (!hashed || typeof hashed === 'string') throw new Error(`${check} has no octets.`);
    return hashed.bytes;
  };
  return (evidence?.verification.signatures ?? []).map(({ signature: { id, covers, items, domain } }) => {
    const record = readKeyRecord({ records: [`${records[`ed25519._domainkey.${domain}`]}`] });
    const key = isFault(record) ? new Uint8Array() : record.keyBytes;
    return {
      jwk: { kty: 'OKP', crv: 'Ed25519', x: Buffer.from(key).toString('base64url') },
      value: items[0]?.[0]?.value ?? key,
      input: bytesOf(`${id}.signature`),
      hashed: [`m${covers}.header`, `m${covers}.body`].map(bytesOf),
    };
  });
}
