// The package as Node imports it: the same interface, with Node's own, faster cryptography.
import { lendNodeCrypto } from './node-crypto.ts';

lendNodeCrypto();

export * from './index.ts';
