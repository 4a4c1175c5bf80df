import { CURRENT_DRAFT_ID, shortName } from '@/lib/protocol/dkim2/drafts/ids';

export function Sources() {
  return (
    <p>
      DKIM2 is not yet a standard. These pages describe draft-ietf-dkim-dkim2-spec{shortName(CURRENT_DRAFT_ID)} as far
      as we know it. The texts of -09 and -11 were not available, so what is new since -08 rests on what implementers
      have reported, and the encodings for P-384 are unconfirmed.
    </p>
  );
}
