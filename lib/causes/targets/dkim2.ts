import { octetsToBytes } from '../../base/octets.ts';
import { listed } from '../../base/words.ts';
import { canonicalBody } from '../../mail/canonical-body.ts';
import type { Field } from '../../mail/message.ts';
import { type Chain, signerOf } from '../../protocol/dkim2/chain.ts';
import type { InstanceCheck } from '../../protocol/dkim2/checks/hashes.ts';
import type { Rules } from '../../protocol/dkim2/draft.ts';
import { ALL_DRAFTS } from '../../protocol/dkim2/drafts/index.ts';
import { draftRanges } from '../../protocol/dkim2/drafts/ranges.ts';
import {
  canonicalHeader,
  type HeaderForm,
  hashedFields,
  type IgnoreList,
  isIgnored,
} from '../../protocol/dkim2/header-form.ts';
import { type Content, isKnown } from '../../protocol/dkim2/revisions.ts';
import { BODY_FORM_MISTAKES } from '../signer-mistakes/body.ts';
import { HEADER_FORM_MISTAKES } from '../signer-mistakes/header.ts';
import { digestTest, hashedLineCount } from './digest.ts';
import type { PartName, SignerMistake, Target } from './target.ts';

/** The other drafts' ignore lists that would hash these fields differently. */
function otherIgnoreLists(fields: readonly Field[], rules: Rules): { condition: string; ignored: IgnoreList }[] {
  const present = [...new Map(fields.map(({ key, name }) => [key, name]))];
  const byDifference = new Map<string, typeof ALL_DRAFTS>();
  for (const draft of ALL_DRAFTS.filter(({ family }) => family === rules.family)) {
    const moved = present.filter(([key]) => isIgnored(rules.ignored, key) !== isIgnored(draft.ignored, key));
    const difference = listed(
      moved.map(([key, name]) => `${name} is ${isIgnored(rules.ignored, key) ? 'hashed' : 'left out'}`),
    );
    if (difference) byDifference.set(difference, [...(byDifference.get(difference) ?? []), draft]);
  }
  return [...byDifference].map(([difference, drafts]) => ({
    condition: `${difference}, as under ${draftRanges(drafts)}`,
    ignored: drafts[0]?.ignored ?? rules.ignored,
  }));
}

function headerTargetParts({ instance, headerVariant }: InstanceCheck, rules: Rules, chain: Chain) {
  const inputUnder = (form: HeaderForm, ignored: IgnoreList) => (content: Content) =>
    isKnown(content.fields)
      ? [octetsToBytes(canonicalHeader(hashedFields(content.fields, ignored, instance.hashedNames), form))]
      : null;
  const mistakesFor = ({ fields }: Content): SignerMistake[] => [
    ...otherIgnoreLists(isKnown(fields) ? fields : [], rules).map(({ condition, ignored }) => ({
      code: 'header-other-draft' as const,
      condition,
      input: inputUnder(headerVariant.form, ignored),
    })),
    ...HEADER_FORM_MISTAKES.flatMap(({ code, condition, forms }) =>
      forms.map((form) => ({ code, condition, input: inputUnder({ ...headerVariant.form, ...form }, rules.ignored) })),
    ),
  ];
  return {
    input: inputUnder(headerVariant.form, rules.ignored),
    mistakesFor,
    header: {
      covers: (key: string) => instance.hashedNames?.includes(key) ?? !isIgnored(rules.ignored, key),
      signsLayout: false,
      own: instance.field,
      recipients: signerOf(chain, instance.number)?.rcptTo?.map(({ raw }) => raw) ?? [],
      copiedFields: [],
    },
  };
}

const BODY_MISTAKES: SignerMistake[] = BODY_FORM_MISTAKES.map((mistake) => ({
  ...mistake,
  input: ({ body }) => (isKnown(body) ? mistake.input(body) : null),
}));

/** The target for an instance's header hash or body hash. Null when it has no usable hash of that part. */
export function instanceTarget(check: InstanceCheck, part: PartName, rules: Rules, chain: Chain): Target | null {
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
  if (part === 'header') return { ...shared, ...headerTargetParts(check, rules, chain) };
  return {
    ...shared,
    input: ({ body }) => (isKnown(body) ? canonicalBody(body, rules.bodyForm) : null),
    mistakesFor: () => BODY_MISTAKES,
    body: { isPartial: false, signedLines: (body) => hashedLineCount(body, hash, claimed) },
  };
}
