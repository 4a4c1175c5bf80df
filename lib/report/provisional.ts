import type { FaultLocation } from '../protocol/dkim2/problems.ts';
import type { Verification } from '../protocol/dkim2/verify.ts';

/** The section on the form of the fields. */
const FORM = '14.2';

/** §13.2: the top signature covers the top instance, both pass, and the envelope and `mf=` fit. */
export function isProvisional({ signatures, instances, findings, problems }: Verification): boolean | null {
  const [signature, instance] = [signatures.at(-1), instances.at(-1)];
  if (!signature || !instance) return false;
  if (signature.signature.covers !== null && signature.signature.covers !== instance.instance.number) return false;
  const isTop = ({ id }: FaultLocation) => id === signature.signature.id || id === instance.instance.id;
  // Recipes are no part of this check, but a field that is ill-formed cannot pass it.
  if (
    problems.some(({ location, section, code }) => isTop(location) && section === FORM && !code.startsWith('recipe'))
  ) {
    return false;
  }
  const labels = ['Sender', 'Envelope', 'MAIL FROM', 'RCPT TO'];
  const own = findings.filter(({ location, label }) => location === signature.signature && labels.includes(label));
  const states = [
    signature.state,
    instance.state,
    ...own.map(({ outcome }) => (typeof outcome === 'string' ? outcome : 'fail')),
  ];
  if (states.some((state) => state === 'fail' || state === 'permerror')) return false;
  return own.length && states.every((state) => state === 'pass') ? true : null;
}
