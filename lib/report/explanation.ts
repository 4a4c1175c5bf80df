import { CATALOGUE } from '../diagnose/catalogue.ts';
import type { Diagnosis } from '../diagnose/diagnosis.ts';
import type { Report } from './schema.ts';

export function describeDiagnosis({
  code,
  explanation,
  blame,
  checks,
  sameAs,
  octets,
}: Diagnosis): Report['diagnoses'][number] {
  const { title, mend, section } = CATALOGUE[code];
  return { code, title, explanation, blame, mend, section, checks, sameAs, hasDiff: octets !== null };
}
