// The axes of which fields a DKIM2 signing input takes, and in what order.
import type { Chain, Instance, Signature } from '../../protocol/dkim2/chain.ts';
import {
  INTERLEAVED,
  STANDARD_SIGNING_FORM as RIGHT,
  revisionOf,
  type SigningForm,
} from '../../protocol/dkim2/signing-input.ts';
import { type Axis, choice } from './axes.ts';

const instancesWhere = (keep: (covered: Instance[], previous: Signature | undefined) => Instance[]) => ({
  instances: (own: Signature, chain: Chain) => keep(RIGHT.instances(own, chain), RIGHT.signatures(own, chain).at(-1)),
});
const isAfter = (previous: Signature | undefined) => (instance: Instance) => instance.number > (previous?.covers ?? 0);

const INSTANCES = 'sig-wrong-instances';
const INSTANCES_AXIS: Axis<SigningForm> = [
  choice(
    0,
    'sig-own-instance-omitted',
    'the hop’s own Message-Instance is left out',
    instancesWhere((all, previous) => all.filter((instance) => !isAfter(previous)(instance))),
  ),
  choice(
    1,
    INSTANCES,
    'only the newest Message-Instance is signed',
    instancesWhere((all) => all.slice(-1)),
  ),
  choice(
    1,
    INSTANCES,
    'no Message-Instance is signed',
    instancesWhere(() => []),
  ),
  choice(
    2,
    INSTANCES,
    'the newest Message-Instance is left out',
    instancesWhere((all) => all.slice(0, -1)),
  ),
  choice(
    2,
    INSTANCES,
    'only the first Message-Instance is signed',
    instancesWhere((all) => all.slice(0, 1)),
  ),
  choice(
    2,
    INSTANCES,
    'the first Message-Instance is left out',
    instancesWhere((all) => all.slice(1)),
  ),
];

const signaturesWhere = (keep: (earlier: Signature[]) => Signature[]) => ({
  signatures: (own: Signature, chain: Chain) => keep(RIGHT.signatures(own, chain)),
});

const SIGNATURES = 'sig-wrong-signatures';
const SIGNATURES_AXIS: Axis<SigningForm> = [
  choice(
    1,
    SIGNATURES,
    'no earlier signature is signed',
    signaturesWhere(() => []),
  ),
  choice(
    1,
    SIGNATURES,
    'only the previous signature is signed',
    signaturesWhere((all) => all.slice(-1)),
  ),
  choice(
    2,
    SIGNATURES,
    'the previous signature is left out',
    signaturesWhere((all) => all.slice(0, -1)),
  ),
  choice(
    2,
    SIGNATURES,
    'only the first signature is signed',
    signaturesWhere((all) => all.slice(0, 1)),
  ),
];

type Order = SigningForm['order'];
const ordered = (order: Order) => ({ order });
const topDown = (entries: ReturnType<Order>) => entries.sort((a, b) => (a.field.offset ?? 0) - (b.field.offset ?? 0));
const asText = <Entry extends { number: number }>(entries: Entry[]) =>
  entries.toSorted((a, b) => (`${a.number}` < `${b.number}` ? -1 : 1));

const ORDER = 'sig-wrong-order';
// Each order gets the instances `m`, the earlier signatures `i`, and the signature's own field.
const ORDER_AXIS: Axis<SigningForm> = [
  choice(
    0,
    'sig-wire-order',
    'the instances, then the earlier signatures, go newest first',
    ordered((m, i, own) => [...m.toReversed(), ...i.toReversed(), own]),
  ),
  choice(0, 'sig-interleaved', 'instances and signatures alternate in the order in which they were made', INTERLEAVED),
  choice(
    1,
    ORDER,
    'the earlier signatures come before the instances',
    ordered((m, i, own) => [...i, ...m, own]),
  ),
  choice(
    1,
    ORDER,
    'all the signatures come before the instances',
    ordered((m, i, own) => [...i, own, ...m]),
  ),
  choice(
    1,
    ORDER,
    'the fields go as they stand in the header',
    ordered((m, i, own) => topDown([...m, ...i, own])),
  ),
  choice(
    1,
    ORDER,
    'the fields go as they stand in the header, with the signature’s own last',
    ordered((m, i, own) => [...topDown([...m, ...i]), own]),
  ),
  choice(
    2,
    ORDER,
    'the signature’s own field comes first',
    ordered((m, i, own) => [own, ...m, ...i]),
  ),
  choice(
    2,
    ORDER,
    'the signature’s own field comes before the earlier ones',
    ordered((m, i, own) => [...m, own, ...i]),
  ),
  choice(
    2,
    ORDER,
    'the instances go newest first',
    ordered((m, i, own) => [...m.toReversed(), ...i, own]),
  ),
  choice(
    2,
    ORDER,
    'the earlier signatures go newest first',
    ordered((m, i, own) => [...m, ...i.toReversed(), own]),
  ),
  choice(
    2,
    ORDER,
    'the instances, then all the signatures, go newest first',
    ordered((m, i, own) => [...m.toReversed(), own, ...i.toReversed()]),
  ),
  choice(
    2,
    ORDER,
    'the newest instance follows the earlier signatures',
    ordered((m, i, own) => [...m.slice(0, -1), ...i, ...m.slice(-1), own]),
  ),
  choice(
    2,
    ORDER,
    'each earlier signature comes before the instance that it covers',
    ordered((m, i, own) => [...[...i, ...m].sort((a, b) => revisionOf(a) - revisionOf(b)), own]),
  ),
  choice(
    2,
    ORDER,
    'numbers are sorted as text',
    ordered((m, i, own) => [...asText(m), ...asText(i), own]),
  ),
  choice(
    2,
    SIGNATURES,
    'the signature’s own field is left out',
    ordered((m, i) => [...m, ...i]),
  ),
];

export const SIGNED_FIELD_AXES: Axis<SigningForm>[] = [INSTANCES_AXIS, SIGNATURES_AXIS, ORDER_AXIS];
