import { joinBytes, octetsToBytes } from '../../base/octets.ts';
import { type Body, bytesToBody } from '../../mail/body.ts';
import { canonicalBody } from '../../mail/canonical-body.ts';
import { parseField } from '../../mail/message.ts';
import type { PublicKey } from '../../protocol/crypto/scheme.ts';
import { dkim1BodyInput, dkim1HeaderInput } from '../../protocol/dkim1/canonical.ts';
import type { Dkim1Signature } from '../../protocol/dkim1/read.ts';
import { isKnown } from '../../protocol/dkim2/revisions.ts';
import { formSpace } from '../forms/axes.ts';
import { bodyAxes, bodySteps, writeBody } from '../forms/body.ts';
import { dkim1HeaderAxes, dkim1Steps, writeDkim1Header } from '../forms/dkim1-header.ts';
import { operandAxis } from '../forms/operand.ts';
import { digestTest, hashedLineCount, rehashingAxis } from './digest.ts';
import { signatureTest } from './signature.ts';
import { type PartTarget, VERIFY_WORK } from './target.ts';

/** The target for `bh=`. Null when the signature's tags do not say how to compute it. */
export function dkim1BodyTarget({ forms, bodyHash, bodyLength }: Dkim1Signature, id: string): PartTarget | null {
  if (!forms || !bodyHash) return null;
  const canonical = (body: Body) =>
    forms.body === 'simple' ? body : bytesToBody(joinBytes(canonicalBody(body, forms.body)));
  return {
    id: `${id}.body`,
    part: 'body',
    success: 'The DKIM1 body hash matches',
    input: ({ body }) => (isKnown(body) ? dkim1BodyInput(body, forms.body, bodyLength).chunks : null),
    forms: () =>
      formSpace(bodySteps(forms.body), [...bodyAxes(forms.body), rehashingAxis('sha256')], ({ body }, steps) =>
        isKnown(body) ? [writeBody(body, steps).subarray(0, bodyLength ?? undefined)] : null,
      ),
    test: digestTest('sha256', bodyHash, null),
    work: (octets) => (forms.body === 'relaxed' ? 2 * octets : octets),
    body: {
      isPartial: bodyLength !== null,
      signedLines: (body, mostLacking) =>
        bodyLength === null ? hashedLineCount(canonical(body), 'sha256', bodyHash, mostLacking) : null,
    },
  };
}

/** The target for `b=`. */
export function dkim1HeaderTarget(signature: Dkim1Signature, key: PublicKey, id: string): PartTarget | null {
  const { algorithm, value, forms, signedNames } = signature;
  if (!algorithm || !value || !forms || !signedNames) return null;
  const names = new Set(signedNames);
  return {
    id: `${id}.header`,
    part: 'header',
    success: 'The DKIM1 signature verifies',
    input: ({ fields }) => (isKnown(fields) ? [dkim1HeaderInput(signature, fields)] : null),
    forms: () =>
      formSpace(
        dkim1Steps(signature, forms.header),
        [...dkim1HeaderAxes(signature, forms.header), operandAxis(algorithm)],
        ({ fields }, steps) => (isKnown(fields) ? [octetsToBytes(writeDkim1Header(fields, signature, steps))] : null),
      ),
    test: signatureTest({ key, algorithm, value }),
    work: (octets) => 2 * octets + (key.rsa ? 0 : VERIFY_WORK),
    header: {
      covers: (name) => names.has(name),
      signsLayout: forms.header === 'simple',
      own: signature.field,
      recipients: [],
      copiedFields: signature.copiedFields.map((raw) => parseField(raw)),
    },
  };
}
