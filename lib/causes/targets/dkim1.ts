import {
  bytesToOctets,
  CRLF,
  joinBytes,
  type Octets,
  octetsToBytes,
  sameBytes,
  textToOctets,
} from '../../base/octets.ts';
import { type Body, bytesToBody } from '../../mail/body.ts';
import { type BodyForm, canonicalBody } from '../../mail/canonical-body.ts';
import { type Field, parseField } from '../../mail/message.ts';
import { prepare } from '../../protocol/crypto/algorithms.ts';
import type { PublicKey } from '../../protocol/crypto/scheme.ts';
import { dkim1BodyInput, dkim1HeaderInput } from '../../protocol/dkim1/canonical.ts';
import type { Dkim1Signature } from '../../protocol/dkim1/read.ts';
import { type Content, isKnown } from '../../protocol/dkim2/revisions.ts';
import { BODY_FORM_MISTAKES } from '../signer-mistakes/body.ts';
import { OPERAND_MISTAKES } from '../signer-mistakes/signature.ts';
import { digestTest, hashedLineCount } from './digest.ts';
import { type Hypothesis, type SignerMistake, type Target, VERIFY_WORK } from './target.ts';

const otherForm = (form: BodyForm): BodyForm => (form === 'simple' ? 'relaxed' : 'simple');

/** The target for `bh=`. Null when the signature's tags do not say how to compute it. */
export function dkim1BodyTarget({ forms, bodyHash, bodyLength }: Dkim1Signature, id: string): Target | null {
  if (!forms || !bodyHash) return null;
  const canonical = (body: Body, form = forms.body) =>
    form === 'simple' ? body : bytesToBody(joinBytes(canonicalBody(body, form)));
  const inputBy = (make: (body: Body) => Uint8Array[]) => (content: Content) =>
    isKnown(content.body) ? make(content.body) : null;
  const other = otherForm(forms.body);
  const mistakes: SignerMistake[] = [
    {
      code: other === 'relaxed' ? 'body-relaxed' : 'body-simple',
      condition: `the ${other} form is hashed, though c= says ${forms.body}`,
      input: inputBy((body) => dkim1BodyInput(body, other, bodyLength).chunks),
    },
    ...BODY_FORM_MISTAKES.filter(({ code }) => code !== 'body-relaxed').map((mistake) => ({
      ...mistake,
      // The relaxed form has lost its last empty lines already, so that mistake needs the body itself.
      input: inputBy((body) => {
        const start = mistake.code === 'body-trailing-lines-kept' ? body : canonical(body);
        return [joinBytes(mistake.input(start)).subarray(0, bodyLength ?? undefined)];
      }),
    })),
  ];
  return {
    id: `${id}.body`,
    part: 'body',
    success: 'The DKIM1 body hash matches',
    input: inputBy((body) => dkim1BodyInput(body, forms.body, bodyLength).chunks),
    mistakesFor: () => mistakes,
    test: digestTest('sha256', bodyHash, null),
    work: (octets) => (forms.body === 'relaxed' ? 2 * octets : octets),
    body: {
      isPartial: bodyLength !== null,
      signedLines: (body) => (bodyLength === null ? hashedLineCount(canonical(body), 'sha256', bodyHash) : null),
    },
  };
}

const TEXT_MISTAKES: (Hypothesis & { rewrite(input: Octets): Octets })[] = [
  { code: 'sig-final-crlf', condition: 'a CRLF follows the signature’s own field', rewrite: (input) => input + CRLF },
  { code: 'header-lf-endings', condition: 'fields end in LF', rewrite: (input) => input.replaceAll(CRLF, '\n') },
  {
    code: 'header-space-after-colon',
    condition: 'a space follows each colon',
    rewrite: (input) => input.replace(/^([!-9;-~]+:)(?! )/gm, '$1 '),
  },
  {
    code: 'sig-trailing-semicolon',
    condition: 'the closing semicolon is dropped or added',
    rewrite: (input) => (input.endsWith(';') ? input.slice(0, -1) : `${input};`),
  },
  {
    code: 'header-double-encoded',
    condition: '8-bit octets are read as Latin-1 and encoded as UTF-8',
    rewrite: textToOctets,
  },
];

function headerMistakes(signature: Dkim1Signature, forms: { header: BodyForm; body: BodyForm }): SignerMistake[] {
  const inputBy = (make: (fields: Field[]) => Uint8Array) => (content: Content) =>
    isKnown(content.fields) ? [make(content.fields)] : null;
  const standard = (fields: Field[]) => dkim1HeaderInput(signature, fields);
  const rewritten = (fields: Field[], rewrite: (input: Octets) => Octets) =>
    octetsToBytes(rewrite(bytesToOctets(standard(fields))));
  const withWrittenNames = (fields: Field[]) => {
    const names = new Map(fields.map(({ key, name }) => [key, name]));
    return rewritten(fields, (input) => input.replace(/^[!-9;-~]+(?=:)/gm, (key) => names.get(key) ?? key));
  };
  const other = otherForm(forms.header);
  return [
    {
      code: 'header-other-canonicalization',
      condition: `the ${other} form is signed, though c= says ${forms.header}`,
      input: inputBy((fields) => dkim1HeaderInput({ ...signature, forms: { ...forms, header: other } }, fields)),
    },
    {
      code: 'header-repeats-top-down',
      condition: 'fields of one name go top-most first',
      input: inputBy((fields) => standard(fields.toReversed())),
    },
    { code: 'header-name-case-kept', condition: 'names keep their case', input: inputBy(withWrittenNames) },
    ...TEXT_MISTAKES.map((mistake) => ({ ...mistake, input: inputBy((fields) => rewritten(fields, mistake.rewrite)) })),
    ...OPERAND_MISTAKES.filter(({ algorithm }) => algorithm === signature.algorithm).map((mistake) => ({
      ...mistake,
      input: inputBy(standard),
    })),
  ];
}

/** The target for `b=`. RSA reveals the signed digest, so each try costs only a hash. */
export function dkim1HeaderTarget(signature: Dkim1Signature, key: PublicKey, id: string): Target | null {
  const { algorithm, value, forms, signedNames } = signature;
  if (!algorithm || !value || !forms || !signedNames) return null;
  const signedDigest = key.rsa?.recoverDigest(value);
  const names = new Set(signedNames);
  return {
    id: `${id}.header`,
    part: 'header',
    success: 'The DKIM1 signature verifies',
    input: ({ fields }) => (isKnown(fields) ? [dkim1HeaderInput(signature, fields)] : null),
    mistakesFor: () => headerMistakes(signature, forms),
    test: async (input, mistake) => {
      const operand = await (mistake?.operand?.(joinBytes(input)) ?? prepare(algorithm, joinBytes(input)));
      const holds = signedDigest ? sameBytes(signedDigest, operand) : await key.verify(value, operand);
      return holds ? { miswritten: null } : null;
    },
    work: (octets) => 2 * octets + (signedDigest ? 0 : VERIFY_WORK),
    header: {
      covers: (name) => names.has(name),
      signsLayout: forms.header === 'simple',
      own: signature.field,
      recipients: [],
      copiedFields: signature.copiedFields.map((raw) => parseField(raw)),
    },
  };
}
