// The package as Node imports it: the same interface, with Node's own, faster cryptography.
import { installNodeCrypto } from './node-crypto.ts';

installNodeCrypto();

export * from './index.ts';
