// Loads a Vitest test file into this process, as often as needed and with fresh modules each time.
import { format } from 'node:util';
import { build } from 'esbuild';
import { expect, vi } from 'vitest';

const AsyncFunction = (async () => {}).constructor;

/** Packages are not mutated, so they stay out of the bundle and are imported only once. */
function keepPackagesOut(names) {
  const setup = (bundler) => {
    bundler.onResolve({ filter: /^[^./]/ }, ({ path, kind }) => {
      if (kind === 'entry-point') return undefined;
      names.add(path);
      return { path, namespace: 'package' };
    });
    bundler.onLoad({ filter: /./, namespace: 'package' }, ({ path }) => ({
      contents: `module.exports = packages[${JSON.stringify(path)}];`,
    }));
  };
  return { name: 'keep-packages-out', setup };
}

/** The part of Vitest that these tests use. `expect` and `vi` are its own; the rest only collects. */
function collectingVitest(tests, cleanUps) {
  const test = (name, run) => tests.push({ name, run });
  test.each = (rows) => (name, run) => {
    const spread = rows.every(Array.isArray);
    for (const [index, row] of rows.entries()) {
      const values = spread ? row : [row];
      const shown = values.slice(0, name.match(/%[sij]/g)?.length ?? 0);
      test(format(name.replace('%#', index), ...shown), () => run(...values));
    }
  };
  return { expect, vi, test, describe: (_name, define) => define(), afterEach: (run) => cleanUps.push(run) };
}

/** Returns a function that evaluates the file and all of our code that it imports, and gives its tests. */
export async function compileTestFile(path) {
  const names = new Set();
  const { outputFiles } = await build({
    entryPoints: [path],
    bundle: true,
    format: 'esm',
    write: false,
    plugins: [keepPackagesOut(names)],
  });
  const evaluate = new AsyncFunction('packages', `'use strict';${outputFiles[0].text}`);
  const packages = {};
  for (const name of names) packages[name] = { ...(await import(name)) };
  return async () => {
    const [tests, cleanUps] = [[], []];
    await evaluate({ ...packages, vitest: collectingVitest(tests, cleanUps) });
    return { tests, cleanUps };
  };
}
