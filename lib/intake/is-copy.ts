import type { Identity } from './identity.ts';

/** The same mail signed anew is another message: its author wants to see whether it passes now. */
export function isCopyOf(copy: Identity, received: Identity): boolean {
  const same = (name: 'messageId' | 'date') => copy[name] !== '' && copy[name] === received[name];
  return (
    (same('messageId') || same('date')) && copy.signatures.every((signature) => received.signatures.includes(signature))
  );
}
