import type { DraftId } from '../protocol/dkim2/drafts/ids.ts';
import { blankExplanation } from './explanation-schema.ts';
import type { Report } from './schema.ts';

/** A report of nothing checked, to be filled in. */
export const blankReport = (draft: DraftId, deliveryTime: Report['deliveryTime']): Report => ({
  reportVersion: 1,
  draft,
  result: 'incomplete',
  message: null,
  refusal: null,
  provisional: null,
  deliveryTime,
  envelope: { mailFrom: null, rcptTo: [] },
  envelopeHints: [],
  messageCount: 1,
  checkedMessage: null,
  intake: [],
  attached: [],
  instances: [],
  signatures: [],
  revisions: [],
  recipe: null,
  problems: [],
  ...blankExplanation(),
  notices: [],
  drafts: {},
  draftNotes: [],
  draftsConflict: false,
  keys: [],
  dkim1: [],
  bounce: null,
  claims: [],
  authenticationResults: null,
  advice: [],
});
