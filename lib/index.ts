// The package's public interface. Whatever is exported here must keep working in every later release.
export type { AnalyzeOptions } from './analysis/options.ts';
export { analyze } from './analyze.ts';
export type { DraftId } from './dkim2/drafts/ids.ts';
export { givenKeys, type KeyAnswer, type KeySource } from './keys/source.ts';
export type { Report } from './report/schema.ts';
