// The built pages, held in memory. Only files that were there at start-up can be asked for.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { extname, join, relative, sep } from 'node:path';
import { contentSecurityPolicy, IMMUTABLE, inlineScriptHashes } from './security-headers.ts';

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.txt': 'text/plain; charset=utf-8',
  '.json': 'application/json; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
};

/** The build puts a compressed copy beside each file, under these endings. The better encoding comes first. */
export const ENCODINGS = { br: '.br', gzip: '.gz' };

export interface Asset {
  headers: Record<string, string>;
  /** The content in the best encoding that a client accepts. */
  encoded(acceptEncoding: string): { content: Buffer; encoding?: string };
}

function loadAsset(file: string, path: string): Asset {
  const content = readFileSync(file);
  const compressed = Object.entries(ENCODINGS)
    .filter(([, ending]) => existsSync(file + ending))
    .map(([encoding, ending]) => ({ encoding, content: readFileSync(file + ending) }));
  return {
    headers: {
      'content-type': TYPES[extname(file)] ?? 'application/octet-stream',
      'cache-control': /^\/(?:_next\/static|workers)\//.test(path) ? IMMUTABLE : 'no-cache',
      'content-security-policy': contentSecurityPolicy(
        path,
        file.endsWith('.html') ? inlineScriptHashes(content.toString()) : [],
      ),
      etag: `W/"${createHash('sha256').update(content).digest('base64').slice(0, 22)}"`,
      vary: 'accept-encoding',
    },
    encoded(acceptEncoding) {
      // Takes off each weight except q=0, which refuses the encoding.
      const accepted = acceptEncoding.split(',').map((name) => name.trim().replace(/;\s*q=(?!0(?:\.0*)?$).*/, ''));
      return compressed.find(({ encoding }) => accepted.includes(encoding)) ?? { content };
    },
  };
}

/** The files below `root` by their path in a URL: `lab.html` is `/lab`. */
export function loadSite(root: string): Map<string, Asset> {
  const site = new Map<string, Asset>();
  for (const entry of readdirSync(root, { recursive: true, withFileTypes: true })) {
    if (!entry.isFile() || Object.values(ENCODINGS).includes(extname(entry.name))) continue;
    const file = join(entry.parentPath, entry.name);
    const path = `/${relative(root, file).split(sep).join('/')}`.replace(/(?:index)?\.html$/, '');
    site.set(path, loadAsset(file, path));
  }
  return site;
}
