// The package's public interface. Whatever is exported here must keep working in every later release.

export { analyze } from './analyze.ts';
export type { DraftId } from './protocol/dkim2/drafts/ids.ts';
export { givenKeys, type KeyAnswer, type KeySource } from './protocol/keys/source.ts';
export type { AnalyzeOptions } from './protocol/options.ts';
export type { Report } from './report/schema.ts';
