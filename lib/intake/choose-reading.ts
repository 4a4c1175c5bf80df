// Some repairs could also alter a sound message. The signed hashes decide between such readings.
import { detectDraft, type KnownDraft } from '../protocol/dkim2/drafts/index.ts';
import { hasStrayEndingInHeader } from './pastes/characters.ts';
import { topHashes } from './top-hashes.ts';
import { type Reading, unwrap } from './unwrap.ts';

const MOST_READINGS = 12;

/** The likeliest reading. If that fails a hash, another is taken instead, but only if it matches both hashes. */
export async function chooseReading(likeliest: Reading, chosen: KnownDraft | undefined): Promise<Reading> {
  const matches = async ({ message }: Reading) => {
    const { header, body } = await topHashes(message, chosen ?? detectDraft(message.fields));
    return header && body;
  };
  const waiting = [...likeliest.otherReadings];
  if (!waiting.length || (await matches(likeliest))) return likeliest;
  for (let tried = 0; tried < MOST_READINGS; tried++) {
    const next = waiting.shift();
    if (!next) break;
    const reading = await unwrap(next(), () => false);
    // Inside a field that is not hashed, a stray ending would hide the fields that other programs see after it.
    if (reading.kind !== 'message' || hasStrayEndingInHeader(reading.message)) continue;
    if (reading.message.fields.length > 1 && (await matches(reading))) return reading;
    waiting.push(...reading.otherReadings);
  }
  return likeliest;
}
