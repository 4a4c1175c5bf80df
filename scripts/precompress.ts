import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { brotliCompress, gzip } from 'node:zlib';
import { ENCODINGS } from '../lib/hosts/server/site.ts';

/** Writes a Brotli and a gzip copy beside each text file, at the highest level, so that the server compresses nothing. */
export async function precompress(folder: string): Promise<void> {
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) =>
    /\.(?:html|js|css|json|svg)$/.test(name),
  );
  await Promise.all(
    names.map(async (name) => {
      const file = join(folder, name);
      const content = readFileSync(file);
      writeFileSync(file + ENCODINGS.br, await promisify(brotliCompress)(content));
      writeFileSync(file + ENCODINGS.gzip, await promisify(gzip)(content, { level: 9 }));
    }),
  );
}
