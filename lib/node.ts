// The package as Node imports it: the same interface, with hashes that stream and so need no copy of a body.
import { createHash } from 'node:crypto';
import { lendHashes } from './crypto/hash.ts';

lendHashes(createHash);

export * from './index.ts';
