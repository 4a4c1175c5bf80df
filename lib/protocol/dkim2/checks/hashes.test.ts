import { expect, test } from 'vitest';
import { deliveryOf, FROM, handSigned, hashOf, NOT_GIVEN, outcomeOf, verified } from '../../../testing/hand-signer.ts';
import { DRAFTS } from '../drafts/index.ts';
import { STANDARD_HEADER_FORM } from '../header-form.ts';
import { verify } from '../verify.ts';

const GOOD = 'sha256:HEADER:BODY';
const UNKNOWN = 'later:AAAA:AAAA';
const SHA512 = `sha512:${hashOf(`${FROM}\r\n`, 'sha512')}:${hashOf('one\r\n', 'sha512')}`;
const hashed = (h) => handSigned({ instance: { h } });
const mismatch = (part, name = 'sha256') =>
  `${part}-mismatch m1.${part} ${name}: The ${part} of revision m=1 is not the one that was hashed.`;
const NO_SUCH_HASH = 'hash-algorithm-unknown m1.h later: This draft has no hash named later.';

test.each([
  [`${GOOD},${SHA512}`, 'pass pass', ['pass']],
  [`${UNKNOWN}|sha512:AAAA:AAAA|${GOOD}`, 'pass pass', ['pass']],
  ['sha256:AAAA:BODY', 'fail pass', ['fail', mismatch('header')]],
  ['sha256:HEADER:AAAA', 'pass fail', ['fail', mismatch('body')]],
  [`${GOOD},sha512:AAAA:AAAA`, 'fail fail', ['fail', mismatch('header', 'sha512'), mismatch('body', 'sha512')]],
  [`${GOOD},${UNKNOWN}`, 'pass pass', ['permerror', NO_SUCH_HASH]],
  [UNKNOWN, 'unchecked unchecked', ['permerror', NO_SUCH_HASH]],
  [
    `${UNKNOWN}|sha256:HEADER:AAAA`,
    'pass fail',
    ['fail', 'no-hash-group m1.h: Each alternative in h= has a hash that does not pass.'],
  ],
])('h= number %# has the states %s', async (h, states, outcome) => {
  const [{ header, body }] = (await verified(hashed(h))).instances;
  expect([`${header} ${body}`, await outcomeOf(hashed(h))]).toEqual([states, outcome]);
});

test('up to -07 an unknown hash is skipped, unless it is the only one', async () => {
  expect(await outcomeOf(hashed(`${UNKNOWN},${GOOD}`), { draft: 'ietf-07' })).toEqual(['pass']);
  expect(await outcomeOf(hashed(UNKNOWN), { draft: 'ietf-07' })).toEqual(['permerror', NO_SUCH_HASH]);
});

test('a hash that is not checked says why, and is no pass', async () => {
  const reasons = async (h, received) => {
    const [{ state, header, body }] = (await verified(hashed(h), { received })).instances[0].deciding;
    return [state, ...[header, body].map((part) => `${part.state}: ${part.reason}`)];
  };
  const notGiven = 'unchecked: it was not given';
  const unknown = 'unchecked: this draft does not know the algorithm';
  expect(await reasons(GOOD, { body: NOT_GIVEN })).toEqual(['unchecked', 'pass: null', notGiven]);
  expect(await reasons(GOOD, { fields: NOT_GIVEN })).toEqual(['unchecked', notGiven, 'pass: null']);
  expect(await reasons(UNKNOWN)).toEqual(['permerror', unknown, unknown]);
  expect(await reasons('sha256:!:BODY')).toEqual([
    'unchecked',
    'unchecked: the field has no readable hash',
    'pass: null',
  ]);
});

test('of a draft’s header forms, the first that matches is taken, else the first', async () => {
  const headerForms = ['\r\n', '\n', '\r'].map((lineEnd) => ({
    form: { ...STANDARD_HEADER_FORM, lineEnd },
    label: lineEnd,
  }));
  const taken = async (input, forms = headerForms) => {
    const text = hashed(`sha256:${hashOf(input)}:BODY`);
    const [{ header, headerVariant }] = (await verify(deliveryOf(text), { ...DRAFTS['ietf-11'], headerForms: forms }))
      .instances;
    return [header, headerVariant.label];
  };
  expect(await taken(`${FROM}\r`)).toEqual(['pass', '\r']);
  expect(await taken('other')).toEqual(['fail', '\r\n']);
  expect(await taken(`${FROM}\r\n`, [headerForms[0], { ...headerForms[0], label: 'same' }])).toEqual(['pass', '\r\n']);
  expect(await taken(`${FROM}\r\n`, [])).toEqual(['pass', null]);
});
