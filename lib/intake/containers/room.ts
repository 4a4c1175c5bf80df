import { inMebibytes, LIMITS } from '../../base/limits.ts';
import type { Room } from '../reader.ts';
import { Refused } from '../refusal.ts';

/** Counts unpacked octets against the input limit, so that a small file cannot unpack without end. */
export function takeRoom(room: Room, octets: number): void {
  room.octets -= octets;
  if (room.octets >= 0) return;
  const limit = inMebibytes(LIMITS.messageBytes);
  throw new Refused(
    'too-large',
    `This unpacks to more than the limit of ${limit}. Unpack it yourself, and give the files in it.`,
  );
}
