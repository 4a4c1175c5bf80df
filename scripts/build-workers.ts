// Bundles the browser's workers into public/. Next's own bundler would split each into a chain of requests.
import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { build, type Plugin } from 'esbuild';

const FOLDER = 'public/workers';
/** Large modules that few messages need. All others are part of the worker's one file. */
const ON_DEMAND = /\/(?:mldsa|p384|outlook-msg-properties)\.ts$/;

/** The Outlook reader's character tables use Node's streams only where there are any. */
export const WITHOUT_STREAMS = { stream: './scripts/no-stream.ts' };

async function bundle(entry: string, plugins: Plugin[] = []): Promise<string> {
  const { outputFiles } = await build({
    entryPoints: [entry],
    bundle: true,
    minify: true,
    format: 'esm',
    target: 'es2023',
    alias: WITHOUT_STREAMS,
    write: false,
    plugins,
  });
  return outputFiles[0]?.text ?? '';
}

/** Writes one module with all that it imports, under a name that changes with its content. Returns that name. */
async function writeHashed(entry: string, written: Set<string>): Promise<string> {
  // What is loaded on demand gets a file of its own, which shares no code. So no worker needs a second file to start.
  const onDemand: Plugin = {
    name: 'on-demand',
    setup: ({ onResolve }) =>
      onResolve({ filter: ON_DEMAND }, async ({ kind, path, resolveDir }) => {
        if (kind !== 'dynamic-import') return null;
        return { path: `/workers/${await writeHashed(resolve(resolveDir, path), written)}`, external: true };
      }),
  };
  const code = await bundle(entry, [onDemand]);
  const name = `${basename(entry, '.ts')}-${createHash('sha256').update(code).digest('hex').slice(0, 12)}.js`;
  writeFileSync(`${FOLDER}/${name}`, code);
  written.add(name);
  return name;
}

/** Returns the workers' addresses, for the pages' `process.env`. */
export async function buildWorkers(): Promise<Record<string, string>> {
  mkdirSync(FOLDER, { recursive: true });
  const written = new Set<string>();
  const addresses = {
    CHECKER_WORKER_URL: `/workers/${await writeHashed('lib/hosts/worker/worker.ts', written)}`,
    LAB_WORKER_URL: `/workers/${await writeHashed('lib/hosts/worker/lab-worker.ts', written)}`,
    VAULT_WORKER_URL: `/workers/${await writeHashed('lib/hosts/worker/vault-worker.ts', written)}`,
  };
  for (const name of readdirSync(FOLDER)) if (!written.has(name)) rmSync(`${FOLDER}/${name}`, { force: true });
  writeFileSync('public/service-worker.js', await bundle('lib/hosts/worker/service-worker.ts'));
  return addresses;
}
