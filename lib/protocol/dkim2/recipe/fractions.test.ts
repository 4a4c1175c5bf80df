import { expect, test } from 'vitest';
import { jsonToRecipe } from './read.ts';

const rangeTo = (bound) => jsonToRecipe(`{"x":[2.25,"1.5"],"b":[{"d":["1.5"]},{"c":[1,${bound}]}]}`, '');

test.each(['3', '3.0', '30e-1', '0.03E+2', '0.3e1', '0.0000000003e10', '3000000000000e-12'])(
  '%s is the bound 3',
  (bound) => {
    expect(rangeTo(bound)).toMatchObject({ faults: [], body: [{ items: ['1.5'] }, { to: 3 }] });
  },
);

test.each(['3.0000000000000001', '2.99999999999999999', '30000000000000001e-16', '10E-400'])(
  '%s is no bound',
  (bound) => {
    expect(jsonToRecipe(`{"b":[{"c":[1,${bound}]}]}`, '').faults).toMatchObject([
      { detail: 'a range must be two integers' },
    ]);
  },
);
