// This file imports no code, so that the report's schema can use it.

/** A signer, something that did not sign, a signer's DNS record, and the user's own copy of the message. */
export const PARTIES = ['hop', 'relay', 'key', 'copy'] as const;
export type Party = (typeof PARTIES)[number];
