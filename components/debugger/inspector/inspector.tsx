'use client';
import { blameFor } from '@/lib/report/blame';
import { fieldIdOf } from '@/lib/report/check-names';
import { alignmentSentence, coverageSentence } from '@/lib/report/dkim1-coverage';
import type { InstanceReport, Report, SignatureReport } from '@/lib/report/schema';
import { shownHashState } from '@/lib/report/shown-hash-state';
import { StatusBadge } from '../../ui/status';
import { RecipeRepair } from '../recipe-repair';
import { useReportContext } from '../state/report-context';
import { alternative, CheckCard, FieldSection, Findings, HashComparison, Value } from './parts';
import { Recipe } from './recipe';
import { Tags } from './tags';

function Instance({ instance }: { instance: InstanceReport }) {
  const { id, m, hashes, recipe, tags, checks, variant } = instance;
  return (
    <FieldSection id={id} name={`m=${m}`} title="Message-Instance">
      {hashes.flatMap((set, index) =>
        (['header', 'body'] as const).map((part) => (
          <HashComparison
            key={`${index}${part}`}
            check={`${id}.${part}`}
            title={`${part === 'header' ? 'Header' : 'Body'} hash, ${set.algorithm}${alternative(set.group, hashes)}`}
            comparison={set[part]}
            status={shownHashState(instance, set[part].state)}
          />
        )),
      )}
      {variant && <p className="text-muted text-xs">The variant that matched: {variant}.</p>}
      {recipe && <Recipe id={id} title={`Recipe, back to m=${m - 1}`} recipe={recipe} />}
      <Findings checks={checks} />
      <Tags id={id} kind="instance" tags={tags} />
    </FieldSection>
  );
}

function Signature({ signature }: { signature: SignatureReport }) {
  const { id, i, items, reason, checks, tags } = signature;
  const { fromNote, problems } = useReportContext().report;
  const failsFromCheck = problems.some(
    ({ code, location }) => code === 'from-not-authentic' && fieldIdOf(location) === id,
  );
  return (
    <FieldSection id={id} name={`i=${i}`} title="DKIM2-Signature">
      {!items.length && <p className="text-muted">{reason}</p>}
      {items.map(({ group, selector, algorithm, state, detail, key, encoding, variant, digests }, index) => (
        <CheckCard
          key={index}
          check={`${id}.signature`}
          title={`${algorithm}, selector ${selector}${alternative(group, items)}`}
          status={state}
        >
          <p className="text-muted py-0.5 wrap-anywhere">{detail}</p>
          {key && <Value name="key" value={key} />}
          {encoding && <Value name="encoding" value={encoding} />}
          {variant && <p className="text-muted text-xs">The variant that matched: {variant}.</p>}
          {digests && (
            <div className="mt-1 border-t pt-1.5">
              <p className="text-muted text-xs">
                SHA-256 of the signing input, and the digest inside the RSA signature:
              </p>
              <Value name="computed" value={digests.computed} />
              <Value
                name="recovered"
                value={digests.recovered ?? 'none: the padding does not decode under this key'}
                className={state === 'fail' ? 'text-fail' : ''}
              />
            </div>
          )}
        </CheckCard>
      ))}
      <Findings checks={checks} />
      {fromNote && failsFromCheck && <p className="text-muted">{fromNote.sentence}</p>}
      <Tags id={id} kind="signature" tags={tags} />
    </FieldSection>
  );
}

function Dkim1({ signature }: { signature: Report['dkim1'][number] }) {
  const { id, domain, result, problems, validAt, notes, header, body, key, keyName, tags, coverage } = signature;
  return (
    <FieldSection id={id} name={domain} title="DKIM-Signature">
      <div className="flex items-start gap-2">
        <StatusBadge status={result} />
        <ul className="min-w-0 wrap-anywhere">
          {[...problems.map(({ message }) => `${message}.`), ...(validAt ? [validAt.sentence] : []), ...notes].map(
            (text) => (
              <li key={text}>{text}</li>
            ),
          )}
          {!problems.length && (
            <li>
              {result === 'pass'
                ? 'The signature and the body hash both hold.'
                : 'Nothing failed, but not all of it could be checked.'}
            </li>
          )}
        </ul>
      </div>
      <CheckCard check={`${id}.header`} title="Signature over the header fields" status={header}>
        {keyName && <Value name="name" value={keyName} />}
        {key && <Value name="key" value={key} />}
        <p className="text-muted py-0.5 wrap-anywhere">
          {coverageSentence(coverage)} {alignmentSentence(domain, coverage)}
        </p>
      </CheckCard>
      <HashComparison check={`${id}.body`} title="Body hash, sha256" comparison={body} />
      <Tags id={id} kind="dkim1" tags={tags} />
    </FieldSection>
  );
}

/** The selected field, and then the other field of its hop. */
export function Inspector() {
  const { report, check } = useReportContext();
  const isSelected = ({ id }: { id: string }) => id === fieldIdOf(check ?? '');
  const instance = report.instances.find(isSelected);
  const signature = report.signatures.find(isSelected);
  const dkim1 = report.dkim1.find(isSelected);
  const signer = signature ?? report.signatures.find(({ i }) => i === instance?.signedBy);
  const covered = report.instances.find(({ m }) => m === signature?.m);
  const repair = report.repairs.find(({ m }) => m === (blameFor(report, check)?.recipe ?? instance?.m));
  return (
    <div key={fieldIdOf(check ?? '')}>
      {repair && (
        <div className="p-3">
          <RecipeRepair repair={repair} />
        </div>
      )}
      {report.recipe && (
        <div className="p-3">
          <Recipe id="recipe" title="Recipe" recipe={report.recipe} />
        </div>
      )}
      {instance && <Instance instance={instance} />}
      {signer && <Signature signature={signer} />}
      {covered && <Instance instance={covered} />}
      {dkim1 && <Dkim1 signature={dkim1} />}
    </div>
  );
}
