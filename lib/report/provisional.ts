import type { FindingCode } from '../protocol/dkim2/checks/finding.ts';
import type { FaultLocation } from '../protocol/dkim2/problems.ts';
import type { Verification } from '../protocol/dkim2/verify.ts';

/** The draft's section on the syntax of the fields. */
const SYNTAX_SECTION = '14.2';
const ENVELOPE_CHECKS: FindingCode[] = ['sender', 'envelope', 'mail-from', 'rcpt-to'];

/**
 * §13.2: the top signature covers the top instance, both pass, and the envelope and `mf=` fit.
 * Null when none of that failed, but some of it was not checked.
 */
export function isProvisional({ signatures, instances, findings, problems }: Verification): boolean | null {
  const signatureCheck = signatures.at(-1);
  const instanceCheck = instances.at(-1);
  if (!signatureCheck || !instanceCheck) return false;
  const { signature } = signatureCheck;
  const { instance } = instanceCheck;
  if (signature.covers !== null && signature.covers !== instance.number) return false;

  const isTop = ({ id }: FaultLocation) => id === signature.id || id === instance.id;
  // Provisional verification does not read recipes, so their syntax does not count.
  const isIllFormed = problems.some(
    ({ location, section, code }) => isTop(location) && section === SYNTAX_SECTION && !code.startsWith('recipe'),
  );
  if (isIllFormed) return false;

  const envelopeStates = findings
    .filter(({ location, code }) => location === signature && ENVELOPE_CHECKS.includes(code))
    .map(({ outcome }) => (typeof outcome === 'string' ? outcome : 'fail'));
  const states = [signatureCheck.state, instanceCheck.state, ...envelopeStates];
  if (states.some((state) => state === 'fail' || state === 'permerror')) return false;
  return envelopeStates.length && states.every((state) => state === 'pass') ? true : null;
}
