// Signing and making keys, away from the page's thread. This worker keeps nothing and sends no request.
import { bytesOf } from '../../base/blob.ts';
import { buildLab, type LabPlan, openSource } from '../../lab/build-lab.ts';
import { generateKey, importKey } from '../../lab/keys/own-key.ts';
import { PACK_NAME, writeTestPack } from '../../lab/pack/test-pack.ts';
import { serve } from './protocol.ts';

const service = {
  generateKey,
  importKey,
  /** Throws if the input cannot be signed. */
  assertSignable: async (input: Blob) => void (await openSource(await bytesOf(input))),
  build: async (input: Blob, plan: LabPlan) => buildLab(await bytesOf(input), plan),
  testPack: async () => ({ name: `${PACK_NAME}.zip`, content: await writeTestPack() }),
};

export type LabService = typeof service;

serve(service);
