// The property tests, with many more cases and a new seed. FUZZ_SEED repeats a run, and FUZZ_FACTOR sets its length.
import { spawnSync } from 'node:child_process';
import { randomInt } from 'node:crypto';

const { FUZZ_SEED = `${randomInt(2 ** 31)}`, FUZZ_FACTOR = '30' } = process.env;
console.log(`FUZZ_SEED=${FUZZ_SEED} FUZZ_FACTOR=${FUZZ_FACTOR}`);
const files = [
  'lib/fuzz.test.ts',
  'lib/intake/forgery.test.ts',
  'lib/causes/diagnose.test.ts',
  'lib/protocol/dkim2/recipe/generate.test.ts',
];
const { status } = spawnSync(process.execPath, ['node_modules/vitest/vitest.mjs', 'run', '--testTimeout=0', ...files], {
  stdio: 'inherit',
  env: { ...process.env, FUZZ_SEED, FUZZ_FACTOR },
});
process.exit(status ?? 1);
