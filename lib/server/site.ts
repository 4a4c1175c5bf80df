// The built pages, held in memory. Only files that were there at start-up can be asked for.
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { extname, join, relative, sep } from 'node:path';
import { brotliCompressSync, constants, gzipSync } from 'node:zlib';
import { contentSecurityPolicy } from './security-headers.ts';

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.txt': 'text/plain; charset=utf-8',
  '.json': 'application/json; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
};

const COMPRESSORS = {
  br: (content: Buffer) => brotliCompressSync(content, { params: { [constants.BROTLI_PARAM_QUALITY]: 6 } }),
  gzip: (content: Buffer) => gzipSync(content, { level: 9 }),
};

export interface Asset {
  headers: Record<string, string>;
  /** The content in the best encoding that a client accepts. */
  encoded(acceptEncoding: string): { content: Buffer; encoding?: string };
}

function loadAsset(file: string, path: string): Asset {
  const content = readFileSync(file);
  const compressed = new Map<string, Buffer>();
  return {
    headers: {
      'content-type': TYPES[extname(file)] ?? 'application/octet-stream',
      'cache-control': path.startsWith('/_next/static/') ? 'public, max-age=31536000, immutable' : 'no-cache',
      'content-security-policy': contentSecurityPolicy(path, file.endsWith('.html') ? content.toString() : ''),
      etag: `W/"${createHash('sha256').update(content).digest('base64').slice(0, 22)}"`,
      vary: 'accept-encoding',
    },
    encoded(acceptEncoding) {
      const accepted = acceptEncoding.split(',').map((name) => name.trim().replace(/;\s*q=(?!0(?:\.0*)?$).*/, ''));
      const encoding = (['br', 'gzip'] as const).find((name) => accepted.includes(name));
      if (!encoding) return { content };
      const packed = compressed.get(encoding) ?? COMPRESSORS[encoding](content);
      compressed.set(encoding, packed);
      return { content: packed, encoding };
    },
  };
}

/** The files below `root` by their path in a URL: `lab.html` is `/lab`. */
export function loadSite(root: string): Map<string, Asset> {
  const site = new Map<string, Asset>();
  for (const entry of readdirSync(root, { recursive: true, withFileTypes: true })) {
    if (!entry.isFile()) continue;
    const file = join(entry.parentPath, entry.name);
    const path = `/${relative(root, file).split(sep).join('/')}`.replace(/(?:index)?\.html$/, '');
    site.set(path, loadAsset(file, path));
  }
  return site;
}
