import { type Octets, octetsToBytes } from '../../base/octets.ts';
import type { Unwrapped } from '../reader.ts';

/** SMTP and POP3 double a dot that starts a line. Some logs show the lines from before that, so both are offered. */
export function withoutDotStuffing(content: Octets, rest: Omit<Unwrapped, 'bytes'>): Unwrapped {
  const unstuffed = content.replaceAll('\n..', '\n.');
  const asLogged = () => ({ ...rest, bytes: octetsToBytes(content) });
  return { ...rest, bytes: octetsToBytes(unstuffed), otherReadings: unstuffed === content ? [] : [asLogged] };
}
