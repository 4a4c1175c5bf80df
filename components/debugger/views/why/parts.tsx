// The pieces that the articles of the Why tab share.
import type { ReactNode } from 'react';
import { anchors } from '@/lib/reference/tags';
import { blameFor, brokenChecks } from '@/lib/report/blame';
import type { Report } from '@/lib/report/schema';
import { CopyButton } from '../../../ui/copy-button';
import { ReferenceLink } from '../../reference-link';
import { LinkButton } from '../../remark';
import { useReportContext } from '../../state/report-context';
import { Suspects } from '../../suspects';
import { RowsView } from '../rows-view';

export type Diagnosis = Report['diagnoses'][number];

export function Article({ title, code, children }: { title: string; code?: string; children: ReactNode }) {
  return (
    <article className="flex flex-col gap-2 p-3 wrap-anywhere not-first:border-t">
      <div className="flex flex-wrap items-baseline gap-x-3">
        <h3 className="text-base font-semibold">{title}</h3>
        {code && <CodeLink code={code} />}
      </div>
      {children}
    </article>
  );
}

export function CodeLink({ code }: { code: string }) {
  return (
    <ReferenceLink anchor={anchors.mistake(code)} className="link font-mono text-xs whitespace-nowrap">
      {code}
    </ReferenceLink>
  );
}

/** Facts with an empty value are left out. */
export function Facts({ facts }: { facts: Record<string, string> }) {
  return (
    <dl className="grid grid-cols-[auto_1fr] gap-x-3 gap-y-1">
      {Object.entries(facts)
        .filter(([, value]) => value)
        .map(([name, value]) => (
          <div key={name} className="contents">
            <dt className="text-muted whitespace-nowrap">{name}</dt>
            <dd>{value}</dd>
          </div>
        ))}
    </dl>
  );
}

/** The octets that a verifier hashes, against those that the signer did. `index` counts in the report's `diagnoses`. */
export function HashedDifference({ index, title }: { index: number; title: string }) {
  return (
    <div className="overflow-hidden rounded-md border">
      <div className="bg-sunken flex flex-wrap gap-x-4 border-b px-3 py-1 text-xs">
        <span className="text-fail">− what the draft says to hash, from this message</span>
        <span className="text-pass">+ what the signer hashed</span>
      </div>
      <RowsView spec={{ kind: 'diagnosis', index }} label={`Difference: ${title}`} className="max-h-64" />
    </div>
  );
}

export function CompareAction({ check }: { check: string | undefined }) {
  const { select } = useReportContext();
  return (
    <LinkButton onClick={() => select({ tab: 'compare', check })}>Compare with what your own code hashed</LinkButton>
  );
}

export function TxtRecord({ text, what }: { text: string; what: string }) {
  return (
    <div className="bg-sunken flex items-start gap-2 rounded-md border p-2">
      <code className="min-w-0 flex-1 font-mono text-xs break-all">{text}</code>
      <CopyButton text={text} what={what} />
    </div>
  );
}

/** Everyone who may have caused the fault that broke a check. A sole suspect is named in the article already. */
export function SuspectList({ check }: { check: string | undefined }) {
  const entry = blameFor(useReportContext().report, check);
  if (!entry || entry.suspects.length < 2) return null;
  return (
    <section>
      <h4 className="text-muted">Suspects for the {brokenChecks(entry)}, likeliest first:</h4>
      <Suspects entry={entry} />
    </section>
  );
}
