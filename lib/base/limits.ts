const MIB = 1024 * 1024;

/** The limits on one message. `docs/limits.md` says what happens when each is exceeded. */
export const LIMITS = {
  messageBytes: 100 * MIB,
  /** Containers and paste repairs, one inside another. */
  wrappers: 16,
  filesInArchive: 50_000,
  attachedMessages: 20,
  /** Once the listed attached messages have cost as much as hashing this, the others are not checked. */
  attachedWork: 256 * MIB,
  headerBytes: 50 * MIB,
  /** The header less its instance fields, whose recipes may hold whole attachments. */
  plainHeaderBytes: 4 * MIB,
  headerFields: 100_000,
  bodyLines: 10_000_000,
  instances: 100,
  signatures: 100,
  dkim1Signatures: 32,
  /** In a DKIM1 `h=` or `z=`. */
  dkim1Names: 1000,
  tagsPerField: 1000,
  itemsPerTag: 16,
  recipients: 1000,
  dnsLookups: 128,
  jsonDepth: 32,
  recipeSteps: 200_000,
  /** JSON values in one recipe; steps and literal lines in all of a message's. */
  recipeValues: 1_000_000,
  /** The lines of a changed body that are compared to write a recipe. */
  comparedLines: 1_500_000,
  fromOctets: 16_384,
  rebuiltBytes: 200 * MIB,
  rebuiltSegments: 500_000,
  /** These four count all of a message's revisions together. A body counts once for each hash algorithm. */
  hashedBodyBytes: 1024 * MIB,
  hashedSegments: 1_000_000,
  hashedHeaderBytes: 32 * MIB,
  hashedFields: 200_000,
  /** The signing inputs of all DKIM2 signatures. Each repeats every recipe below it. */
  signedBytes: 256 * MIB,
  /** A longer text part is searched only for text that was added at its top or end. */
  searchedTextBytes: 8 * MIB,
  /** A longer body is not tried in wrong canonical forms, and the sender's copy is not carried through its recipes. */
  rewrittenBodyBytes: 32 * MIB,
  /** The most by which `effort` may multiply the search for a failure's cause. */
  effort: 100,
  rsaBits: 16_384,
  linkBytes: 16 * MIB,
  // Chromium refuses a longer address.
  linkCharacters: 2_000_000,
} as const;

export const inMebibytes = (bytes: number): string => `${Math.round(bytes / MIB)} MiB`;

export const TOO_LARGE = `The input is larger than the limit of ${inMebibytes(LIMITS.messageBytes)}. Its header fields alone can still be checked: paste those.`;

/** A case file holds its message in base64, and so may be larger than a message. */
export const largestFile = (name: string): number =>
  name.endsWith('.json') ? Math.ceil(LIMITS.messageBytes * 1.4) : LIMITS.messageBytes;

/** Longer links are cut or refused by many chat tools. */
export const CHAT_LINK_CHARACTERS = 4000;
