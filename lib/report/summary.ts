import { MISMATCH } from './headline.ts';
import type { Report } from './schema.ts';

/** One row of the table for several messages. */
export interface Summary extends Pick<Report, 'result'> {
  draft: string;
  diagnosis: string;
}

export function summarize({ draft, result, message, diagnoses, problems, refusal }: Report): Summary {
  const codes = [...new Set(diagnoses.filter(({ sameAs }) => !sameAs).map(({ code }) => code))];
  const problem = message?.replace(/^[A-Z]+: /, '');
  // A diagnosis stands for a mismatch, but not for a missing key or an expired signature that decided the verdict.
  const isExplained = codes.length > 0 && MISMATCH.test(problems[0]?.code ?? '');
  const diagnosis = [!isExplained && problem, codes.join(', ')].filter(Boolean).join('; ');
  return { draft: refusal ? '' : draft, result, diagnosis };
}
