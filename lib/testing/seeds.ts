/** CI always runs the same cases. `npm run fuzz` runs many more, from a new seed that a failure prints. */
export function seeded(numRuns: number) {
  const factor = Number(process.env.FUZZ_FACTOR ?? 1);
  return { numRuns: numRuns * factor, seed: Number(process.env.FUZZ_SEED ?? 2) };
}
