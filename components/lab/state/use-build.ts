import { useEffect, useRef, useState } from 'react';
import { blobOf, bytesOf } from '@/lib/base/blob';
import { clockSeconds } from '@/lib/base/clock';
import { bytesToOctets } from '@/lib/base/octets';
import { errorText } from '@/lib/base/words';
import type { Job } from '@/lib/hosts/worker/job';
import type { LabClient } from '@/lib/hosts/worker/lab-client';
import type { BuiltLab } from '@/lib/lab/build-lab';
import type { HandEdit, HandEditOutcome } from '@/lib/lab/hand-edit';
import type { OwnKey } from '@/lib/lab/keys/own-key';
import type { BuiltHop } from '@/lib/lab/run-hop';
import { policyName } from '@/lib/protocol/keys/policy';
import { blobToEditable, type Editable, editableToBlob } from '../../debugger/state/editable';
import { type LabState, octetsToBlob, type TypedEdit } from './lab-state';
import { useLabWorker } from './use-lab-worker';

/** A hand edit's result, ready for its text box. `editable` is null when it is too large for one. */
export type ShownEdit = HandEditOutcome & { editable: Editable | null };

export type ShownHop = Omit<BuiltHop, 'edit' | 'tampering'> & { edit: ShownEdit | null; tampering: ShownEdit | null };

export interface Build extends Partial<Pick<BuiltLab, 'sourceInfo' | 'failure'>> {
  /** The state that it was built from. That lags behind the page's state during a build. */
  lab: LabState;
  ownKeys: OwnKey[];
  hops: ShownHop[];
  job: Job | null;
  /** Why the message itself cannot be signed. */
  refusal?: string;
}

const toHandEdit = async (edit: TypedEdit | null): Promise<HandEdit | null> =>
  edit && { ...edit, after: bytesToOctets(await bytesOf(editableToBlob(edit.after))) };

const toShown = async (edit: HandEditOutcome | null): Promise<ShownEdit | null> =>
  edit && { ...edit, editable: await blobToEditable(octetsToBlob(edit.result)) };

// So that signing the sample from a subdomain needs no DNS.
const SAMPLE_POLICY: Job['keys'] = { [policyName('author.example')]: { records: [], origin: 'lab' } };

async function build(client: LabClient, lab: LabState, ownKeys: OwnKey[]): Promise<Build> {
  try {
    const planned = lab.hops.map(async (hop) => ({
      ...hop,
      edit: await toHandEdit(hop.edit),
      tampering: await toHandEdit(hop.tampering),
    }));
    const plan = { hops: await Promise.all(planned), ownKeys, clock: clockSeconds() };
    const { sourceInfo, failure, hops, delivery } = await client.call('build', lab.source.input, plan);
    const shown = hops.map(async (hop) => ({
      ...hop,
      edit: await toShown(hop.edit),
      tampering: await toShown(hop.tampering),
    }));
    const job = delivery && {
      input: blobOf(delivery.message),
      options: delivery.options,
      keys: { ...SAMPLE_POLICY, ...delivery.caseKeys, ...lab.records, ...delivery.labKeys },
      withoutDns: delivery.caseKeys !== null,
    };
    return { lab, ownKeys, sourceInfo, failure, job, hops: await Promise.all(shown) };
  } catch (error) {
    return { lab, ownKeys, hops: [], job: null, refusal: errorText(error) };
  }
}

/** Signs the chain in a worker whenever it changes. All edits made during one build go into the next. */
export function useBuild(lab: LabState | null, ownKeys: OwnKey[], visit: number) {
  const client = useLabWorker();
  const [latest, setBuilt] = useState<(Build & { visit: number }) | null>(null);
  const queue = useRef(Promise.resolve());
  useEffect(() => {
    let current = true;
    queue.current = queue.current.then(async () => {
      const next = current && lab && (await build(client, lab, ownKeys));
      // Keep the last sourceInfo after a refusal, so that the hops stay on the page while the user fixes the message.
      if (current && next) setBuilt((last) => ({ sourceInfo: last?.sourceInfo, ...next, visit }));
    });
    return () => {
      current = false;
    };
  }, [client, lab, ownKeys, visit]);
  // After Back or Forward, the last build is that of another history entry.
  const built = latest?.visit === visit ? latest : null;
  return { built, building: built?.lab !== lab || built.ownKeys !== ownKeys };
}
