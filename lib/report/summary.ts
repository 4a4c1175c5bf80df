import type { Report } from './schema.ts';

/** One row of the table for several messages. */
export interface Summary extends Pick<Report, 'result'> {
  draft: string;
  diagnosis: string;
}

export function summarize({ draft, result, message, diagnoses, refusal }: Report): Summary {
  const codes = [...new Set(diagnoses.filter(({ sameAs }) => !sameAs).map(({ code }) => code))];
  return {
    draft: refusal ? '' : draft,
    result,
    diagnosis: codes.join(', ') || (message?.replace(/^[A-Z]+: /, '') ?? ''),
  };
}
