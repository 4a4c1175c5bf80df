import { shorten } from '../../base/words.ts';
import { type Chain, type Signature, signerOf } from '../dkim2/chain.ts';
import type { Verification } from '../dkim2/verify.ts';

const escaped = (text: string): string =>
  shorten(text, 200)
    .replace(/[^ -~]/g, '?')
    .replace(/[()\\]/g, '\\$&');

/** The one signature that says of itself that it is `i`. */
function onlySignatureNumbered({ signatures }: Chain, i: number): Signature | undefined {
  const [signature, second] = signatures.filter(({ number, numberAssumed }) => number === i && !numberAssumed);
  return second ? undefined : signature;
}

/** Our result as draft-gondwana-dkim2-authres writes it. Null for `incomplete`, which is not a result of that draft. */
export function writeAuthenticationResults({ result, problems, chain, signatures }: Verification): string | null {
  if (result === 'incomplete') return null;
  const hopOf = ({ id, number }: { id: string; number: number }) =>
    id.startsWith('m') ? signerOf(chain, number) : chain.signatures.find((signature) => signature.id === id);
  const hops = signatures
    .filter(({ signature }) => !signature.numberAssumed)
    .map(({ signature, state }) => {
      const own = problems.find(({ location, state }) => hopOf(location) === signature && state !== 'localpass')?.state;
      return [`i=${signature.number}`, signature.domain, own ?? (state === 'pass' ? 'pass' : 'skipped')]
        .filter(Boolean)
        .join(' ');
    });
  const [deciding] = problems;
  const explained = deciding && result !== 'none';
  const comment = [hops.join(hops.length > 2 ? ',\n  ' : ', '), explained && escaped(deciding.message)]
    .filter(Boolean)
    .join(';\n  ');
  const origin = onlySignatureNumbered(chain, 1)?.domain;
  const atFault = explained ? hopOf(deciding.location) : undefined;
  const blamed = atFault && !atFault.numberAssumed && atFault;
  const properties = [origin && `header.d=${origin}`, blamed && `header.i=${blamed.number}`].filter(Boolean).join(' ');
  const lines = [
    'Authentication-Results: dkim2-debugger.invalid;',
    `dkim2=${result}${comment && ` (${comment})`}`,
    properties,
  ];
  return lines.filter(Boolean).join('\n  ');
}
