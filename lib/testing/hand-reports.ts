// Full reports on the hand signer's chains. Every hop's key is published, unless `records` says otherwise.
import { analyze } from '../analyze.ts';
import { givenKeys } from '../protocol/keys/source.ts';
import type { AnalyzeOptions } from '../protocol/options.ts';
import { KEY, NOW, octets } from './hand-signer.ts';

export const HAND_RECORDS = Object.fromEntries(
  [...'abcdef'].map((name) => [`s._domainkey.${name}.example`, KEY.record]),
);

export const reportOn = (text: string, options: AnalyzeOptions = {}, records: Record<string, string | string[]> = {}) =>
  analyze(octets(text), { now: NOW, strict: true, ...options }, givenKeys({ ...HAND_RECORDS, ...records }));
