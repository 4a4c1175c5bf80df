// Tells whether dist/ was built from the source as it is now. Plain JavaScript, since it runs before anything is installed.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const STAMP = 'dist/.source-digest';
const FOLDERS = ['app', 'components', 'lib', 'public', 'scripts'];
const CONFIGURATION = /\.(?:json|ts|mjs)$/;
const GENERATED = /^(?:public[\\/](?:workers|service-worker)|next-env)|\.test\.ts$/;

export function sourceDigest() {
  const inFolders = FOLDERS.flatMap((folder) => readdirSync(folder, { recursive: true, withFileTypes: true }))
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name));
  const files = [...readdirSync('.').filter((name) => CONFIGURATION.test(name)), ...inFolders];
  const hash = createHash('sha256');
  for (const file of files.filter((name) => !GENERATED.test(name)).sort())
    hash.update(`${file}\0`).update(readFileSync(file));
  return hash.digest('hex');
}

export const writeStamp = (digest) => writeFileSync(STAMP, digest);

export const isBuilt = () => existsSync(STAMP) && readFileSync(STAMP, 'utf8') === sourceDigest();
