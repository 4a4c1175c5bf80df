// Builds all that the package ships into dist/: the pages, the command, the library, its types and the schema.
import { execFileSync } from 'node:child_process';
import { chmodSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { type BuildOptions, build } from 'esbuild';
import * as z from 'zod/mini';
import { reportSchema } from '../lib/report/schema.ts';
import { WITHOUT_STREAMS } from './build-workers.ts';
import { precompress } from './precompress.ts';

// Tools write to standard error, which leaves the output of `npm pack` as the tarball's name alone.
const run = (...args: string[]) => execFileSync(process.execPath, args, { stdio: ['ignore', 2, 2] });

/** Bundled code keeps its licences with it. */
function licenceNotices(packages: Iterable<string>): string {
  const notices = [...new Set(packages)].sort().flatMap((name) => {
    const file = readdirSync(`node_modules/${name}`).find((entry) => /^licen[cs]e/i.test(entry));
    return file ? `${name}\n\n${readFileSync(`node_modules/${name}/${file}`, 'utf8').trim()}\n` : [];
  });
  return notices.join(`\n${'-'.repeat(72)}\n\n`);
}

rmSync('dist', { recursive: true, force: true });
const shared = {
  bundle: true,
  format: 'esm',
  target: 'es2023',
  outdir: 'dist',
  mainFields: ['module', 'main'],
} satisfies BuildOptions;
const { metafile } = await build({
  ...shared,
  entryPoints: { cli: 'lib/hosts/cli/main.ts', 'cli-thread': 'lib/hosts/cli/many/thread-main.ts' },
  platform: 'node',
  metafile: true,
  // Each command, and the reader of Outlook files, is loaded only when it is used.
  splitting: true,
  chunkNames: 'cli-[name]-[hash]',
  // Bundled CommonJS packages load Node's own modules with `require`.
  banner: { js: "const require = process.getBuiltinModule('node:module').createRequire(import.meta.url);" },
});
await build({
  ...shared,
  entryPoints: ['lib/index.ts', 'lib/node.ts'],
  platform: 'neutral',
  external: ['node:*'],
  alias: WITHOUT_STREAMS,
  splitting: true,
  chunkNames: 'library/[name]-[hash]',
});
chmodSync('dist/cli.js', 0o755);
run('node_modules/typescript/bin/tsc', '--project', 'tsconfig.types.json');
// As an input schema it allows unknown fields, which later releases will add.
const schema = { title: 'DKIM2 Debugger report', ...z.toJSONSchema(reportSchema, { io: 'input' }) };
writeFileSync('dist/report.schema.json', `${JSON.stringify(schema, null, 2)}\n`);

process.env.DKIM2_STATIC_EXPORT = '1';
run('scripts/next.mjs', 'build');
renameSync('out', 'dist/web');
await precompress('dist/web');

const inCommand = Object.keys(metafile.inputs).flatMap(
  (path) => /^node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(path)?.[1] ?? [],
);
const inPages = [
  'next',
  'react',
  'react-dom',
  'tailwindcss',
  'radix-ui',
  'lucide-react',
  '@tanstack/react-virtual',
  'react-resizable-panels',
  'oauth4webapi',
  'buffer',
  'string_decoder',
];
writeFileSync('dist/third-party-notices.txt', licenceNotices([...inCommand, ...inPages]));
