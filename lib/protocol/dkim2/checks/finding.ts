import type { Notice } from '../../../mail/notice.ts';
import type { CheckState, Fault, FaultLocation } from '../problems.ts';

/** Each check's code, which programs and views go by, and its label, which people read. */
const LABELS = {
  time: 'Time',
  sender: 'Sender',
  custody: 'Custody',
  envelope: 'Envelope',
  'mail-from': 'MAIL FROM',
  'rcpt-to': 'RCPT TO',
  from: 'From',
  donotmodify: 'donotmodify',
  donotexplode: 'donotexplode',
  coverage: 'Coverage',
  part: 'Part',
  'body-hash': 'Body hash',
};

export type FindingCode = keyof typeof LABELS;

/** The outcome of one check on one field, other than a hash or a signature. */
export interface Finding {
  location: FaultLocation;
  code: FindingCode;
  label: string;
  /** The tag that it is about. */
  part: string;
  detail: string;
  /** A fault's state comes from the draft's wording. */
  outcome: Extract<CheckState, 'pass' | 'unchecked'> | Pick<Fault, 'code' | 'value'>;
  /** What a reader must know although the check passed. */
  caveats?: Notice[];
}

/** Makes the findings of one check. */
export function findingsOf(location: FaultLocation, code: FindingCode, part: string, label = LABELS[code]) {
  const make = (outcome: Finding['outcome'], detail: string, caveats?: Notice[]): Finding => ({
    location,
    code,
    label,
    part,
    detail,
    outcome,
    caveats,
  });
  return {
    pass: (detail: string, caveats: Notice[] = []) => make('pass', detail, caveats),
    unchecked: (detail: string) => make('unchecked', detail),
    fault: (code: Fault['code'], detail: string, value?: Fault['value']) => make({ code, value }, detail),
  };
}

export const faultsOf = (findings: readonly Finding[]): Fault[] =>
  findings.flatMap(({ location, part, detail, outcome }) =>
    typeof outcome === 'string' ? [] : { ...outcome, location, part, detail },
  );
