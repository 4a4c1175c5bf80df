import { StatusBadge, TONES } from '@/components/ui/status';
import { CATALOGUE, type CatalogueEntry, DIAGNOSIS_CODES } from '@/lib/causes/catalogue/catalogue';
import { RESULTS } from '@/lib/protocol/dkim2/problems';
import { PROBLEM_MEANINGS, RESULT_MEANINGS } from '@/lib/reference/results';
import { STRING_GROUPS } from '@/lib/reference/strings';
import { anchors } from '@/lib/reference/tags';
import { Entries, Entry, Footnote } from './entries';

export function ResultEntries() {
  return (
    <Entries>
      {RESULTS.map((result) => (
        <Entry key={result} id={anchors.result(result)} term={<StatusBadge status={result} />}>
          {RESULT_MEANINGS[result]}
        </Entry>
      ))}
    </Entries>
  );
}

export function StringEntries() {
  return STRING_GROUPS.map(({ title, strings }) => (
    <Entries key={title} title={title}>
      {strings.map(({ code, state, text, section, earlier }) => (
        <Entry
          key={code}
          id={anchors.problem(code)}
          wide
          variants={earlier.map(({ drafts, message }) => (
            <Footnote key={drafts}>
              Under {drafts}: <code>{message.replace(`: ${text}`, '')}</code>
            </Footnote>
          ))}
          term={
            <code className="wire">
              <b className={`font-semibold ${TONES[state].text}`}>{state.toUpperCase()}:</b> {text}
            </code>
          }
        >
          <p>{PROBLEM_MEANINGS[code]}</p>

          <Footnote>
            <code>{code}</code> · §{section}
          </Footnote>
        </Entry>
      ))}
    </Entries>
  ));
}

const CHECKS: Record<CatalogueEntry['check'], string> = {
  header: 'In the header hash',
  body: 'In the body hash',
  signature: 'In the signature',
  recipe: 'In the recipe',
};

const CULPRITS: Record<CatalogueEntry['by'], string> = {
  signer: 'by the signer',
  transit: 'after signing',
  copy: 'in your copy',
};

export function MistakeEntries() {
  return Object.entries(CHECKS).map(([check, heading]) => (
    <Entries key={check} title={heading}>
      {DIAGNOSIS_CODES.filter((code) => CATALOGUE[code].check === check).map((code) => {
        const { title, mend, by, section } = CATALOGUE[code];
        return (
          <Entry key={code} id={anchors.mistake(code)} wide term={<span className="font-medium">{title}</span>}>
            <p>{mend}</p>
            <Footnote>
              <code>{code}</code> · {CULPRITS[by]} · §{section}
            </Footnote>
          </Entry>
        );
      })}
    </Entries>
  ));
}
