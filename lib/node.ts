// The package as Node imports it: the same interface, with Node's own, faster cryptography.
import { installNodeNatives } from './node-natives.ts';

installNodeNatives();

export * from './index.ts';
