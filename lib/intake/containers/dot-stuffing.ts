import { type Octets, octetsToBytes } from '../../base/octets.ts';
import type { Unwrapped } from '../reader.ts';
import { octetReadings } from './one-octet-each.ts';

/** SMTP and POP3 double a dot that starts a line. Some logs show the lines from before that, so both are offered. */
export function withoutDotStuffing(content: Octets, rest: Omit<Unwrapped, 'bytes'>): Unwrapped {
  const unstuffed = { ...rest, bytes: octetsToBytes(content.replaceAll('\n..', '\n.')) };
  const asLogged = content.includes('\n..') ? [() => ({ ...rest, bytes: octetsToBytes(content) })] : [];
  return { ...unstuffed, otherReadings: [...asLogged, ...octetReadings(unstuffed), ...(rest.otherReadings ?? [])] };
}
