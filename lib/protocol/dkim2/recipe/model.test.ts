// Signed recipes, right and wrong, against a plain model of §5.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FROM, handSigned, verified } from '../../../testing/hand-signer.ts';
import { seeded } from '../../../testing/seeds.ts';

/** What the steps emit from the items; null when they break a rule. */
function model(steps, items) {
  const emitted = [];
  let copiedTo = 0;
  for (const { c, d } of steps) {
    if (d && !d.length) return null;
    if (c && (c[0] <= copiedTo || c[1] < c[0] || c[1] > items.length)) return null;
    emitted.push(...(d ?? items.slice(c[0] - 1, c[1])));
    copiedTo = c?.[1] ?? copiedTo;
  }
  return emitted;
}

const items = fc.array(fc.constantFrom('a', 'b', 'c'), { maxLength: 4 });
const bound = fc.integer({ min: 0, max: 4 });
const range = fc.oneof(
  fc.tuple(bound, bound),
  bound.map((line) => [line, line]),
);
const steps = fc.array(fc.oneof(fc.record({ c: range }), fc.record({ d: items })), { maxLength: 3 });

// Body lines count from the top, and fields from the bottom.
const PARTS = {
  body: {
    sending: (all) => ({ body: all.map((line) => `${line}\r\n`).join('') }),
    recipe: (b) => ({ b }),
  },
  header: {
    sending: (all) => ({ fields: [FROM, ...all.toReversed().map((value) => `cc:${value}`)] }),
    recipe: (cc) => ({ h: { cc } }),
  },
};

test.each(Object.keys(PARTS))(
  'a signed %s recipe passes exactly when it rebuilds the earlier revision',
  async (part) => {
    const { sending, recipe } = PARTS[part];
    const seen = new Set();
    const property = fc.asyncProperty(steps, items, fc.option(items, { freq: 2 }), async (list, later, other) => {
      const rebuilt = model(list, later);
      const earlier = other ?? rebuilt ?? [];
      // An empty body is hashed as one CRLF, which the signer of these tests does not know.
      fc.pre(part === 'header' || (later.length > 0 && earlier.length > 0));
      const { result } = await verified(handSigned(sending(earlier), { ...sending(later), recipe: recipe(list) }));
      seen.add(result);
      if (!rebuilt) expect(result).toBe('permerror');
      else expect(result).toBe(`${rebuilt}` === `${earlier}` ? 'pass' : 'fail');
    });
    await fc.assert(property, seeded(300));
    expect([...seen].sort()).toEqual(['fail', 'pass', 'permerror']);
  },
);
