import { bytesToOctets, joinBytes, octetsToBytes } from '../../base/octets.ts';
import { bodyToChunks } from '../../mail/body.ts';
import { canonicalBody } from '../../mail/canonical-body.ts';
import { type Field, headerToBytes } from '../../mail/message.ts';
import { decodedContent, transferEncoding } from '../../mail/mime.ts';
import type { HashName } from '../../protocol/crypto/hash.ts';
import { type Chain, signerOf } from '../../protocol/dkim2/chain.ts';
import { headerInput, type InstanceCheck } from '../../protocol/dkim2/checks/hashes.ts';
import type { Rules } from '../../protocol/dkim2/draft.ts';
import { hashedFields, isIgnored } from '../../protocol/dkim2/header-form.ts';
import { type Content, isKnown } from '../../protocol/dkim2/revisions.ts';
import { formSpace } from '../forms/axes.ts';
import { type BeforeBody, bodyAxes, bodySteps, writeBody } from '../forms/body.ts';
import { HEADER_AXES, headerSteps, writeHeader } from '../forms/header.ts';
import { whichFieldsAxis } from '../forms/header-fields.ts';
import { digestTest, hashedLineCount, rehashingAxis } from './digest.ts';
import type { PartName, PartTarget } from './target.ts';

type OfPart = Pick<PartTarget, 'input' | 'forms' | 'header' | 'body'>;

function ofHeader({ instance, headerVariant }: InstanceCheck, hash: HashName, rules: Rules, chain: Chain): OfPart {
  const right = headerSteps(headerVariant.form, (fields) => hashedFields(fields, rules.ignored, instance.hashedNames));
  return {
    input: ({ fields }) =>
      isKnown(fields) ? [octetsToBytes(headerInput(fields, instance, rules, headerVariant.form))] : null,
    forms: (content) =>
      formSpace(
        right,
        [
          whichFieldsAxis(isKnown(content.fields) ? content.fields : [], instance, rules),
          ...HEADER_AXES,
          rehashingAxis(hash),
        ],
        ({ fields }, steps) => (isKnown(fields) ? [octetsToBytes(writeHeader(fields, steps))] : null),
      ),
    header: {
      covers: (key) => instance.hashedNames?.includes(key) ?? !isIgnored(rules.ignored, key),
      signsLayout: false,
      own: instance.field,
      recipients: signerOf(chain, instance.number)?.rcptTo?.map(({ raw }) => raw) ?? [],
      copiedFields: [],
    },
  };
}

function beforeBody({ fields, body }: Content, check: InstanceCheck, rules: Rules, chain: Chain): BeforeBody | null {
  if (!isKnown(fields) || !isKnown(body)) return null;
  const { instance, headerVariant, header } = check;
  const own: (Field | undefined)[] = [instance.field, signerOf(chain, instance.number)?.field];
  // If the header passes, the signer had this encoding, so no relay can have made it.
  const isEncoded = header === 'pass' && ['base64', 'quoted-printable'].includes(transferEncoding(fields));
  return {
    header: bytesToOctets(headerToBytes(fields.slice(fields.findLastIndex((field) => own.includes(field)) + 1))),
    hashedHeader: headerInput(fields, instance, rules, headerVariant.form),
    decoded: isEncoded ? () => bytesToOctets(decodedContent({ fields, content: joinBytes(bodyToChunks(body)) })) : null,
  };
}

/** The target for an instance's header hash or body hash. Null when it has no usable hash of that part. */
export function instanceTarget(check: InstanceCheck, part: PartName, rules: Rules, chain: Chain): PartTarget | null {
  const usable = check.deciding.filter((set) => set.hash && set[part].claimed);
  const set = usable.find((candidate) => candidate[part].state === 'fail') ?? usable[0];
  const claimed = set?.[part].claimed;
  const hash = set?.hash;
  if (!set || !hash || !claimed) return null;
  const shared = {
    id: `${check.instance.id}.${part}`,
    part,
    success: `The ${part} hash of m=${check.instance.number} matches`,
    test: digestTest(hash, claimed, set[part === 'header' ? 'body' : 'header'].claimed),
    work: (octets: number) => octets,
  };
  if (part === 'header') return { ...shared, ...ofHeader(check, hash, rules, chain) };
  return {
    ...shared,
    input: ({ body }) => (isKnown(body) ? canonicalBody(body, rules.bodyForm) : null),
    forms: (content) =>
      formSpace(
        bodySteps(rules.bodyForm),
        [...bodyAxes(rules.bodyForm, beforeBody(content, check, rules, chain)), rehashingAxis(hash)],
        ({ body }, steps) => (isKnown(body) ? [writeBody(body, steps)] : null),
      ),
    body: { isPartial: false, signedLines: (body, mostLacking) => hashedLineCount(body, hash, claimed, mostLacking) },
  };
}
