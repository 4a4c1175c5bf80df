import { shorten } from '../base/words.ts';
import { signatureNumbered, signerOf } from '../dkim2/chain.ts';
import type { Verification } from '../dkim2/verify.ts';

const escaped = (text: string): string =>
  shorten(text, 200)
    .replace(/[^ -~]/g, '?')
    .replace(/[()\\]/g, '\\$&');

/** Our result as draft-gondwana-dkim2-authres writes it. Null for `incomplete`, which is not a result of that draft. */
export function writeAuthenticationResults({ result, problems, chain, signatures }: Verification): string | null {
  if (result === 'incomplete') return null;
  const hopOf = ({ id, number }: { id: string; number: number }) =>
    id.startsWith('m') ? signerOf(chain, number) : chain.signatures.find((signature) => signature.id === id);
  const hops = signatures.map(({ signature, state }) => {
    const own = problems.find(({ subject, state }) => hopOf(subject) === signature && state !== 'localpass')?.state;
    return [`i=${signature.number}`, signature.domain, own ?? (state === 'pass' ? 'pass' : 'skipped')]
      .filter(Boolean)
      .join(' ');
  });
  const [deciding] = problems;
  const explained = deciding && result !== 'none';
  const comment = [hops.join(hops.length > 2 ? ',\n  ' : ', '), explained && escaped(deciding.message)]
    .filter(Boolean)
    .join(';\n  ');
  const origin = signatureNumbered(chain, 1)?.domain;
  const blamed = explained && hopOf(deciding.subject);
  const properties = [origin && `header.d=${origin}`, blamed && `header.i=${blamed.number}`].filter(Boolean).join(' ');
  const lines = [
    'Authentication-Results: dkim2-debugger.invalid;',
    `dkim2=${result}${comment && ` (${comment})`}`,
    properties,
  ];
  return lines.filter(Boolean).join('\n  ');
}
