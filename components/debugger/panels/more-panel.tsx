'use client';
import type { ReactNode } from 'react';
import { shorten } from '@/lib/base/words';
import type { Report } from '@/lib/report/schema';
import { CopyButton } from '../../ui/copy-button';
import { Disclosure } from '../../ui/disclosure';
import { Findings } from '../inspector/parts';
import { useReportContext } from '../state/report-context';

function Part({ title, children }: { title: string; children: ReactNode }) {
  return (
    <section aria-label={title} className="flex flex-col gap-1.5 border-b p-3">
      <h3 className="font-semibold">{title}</h3>
      {children}
    </section>
  );
}

function Claim({ field, by, result, details, disagreement }: Report['claims'][number]) {
  return (
    <div className="rounded-md border px-2.5 py-1.5">
      <p className="wrap-anywhere">
        <b className="font-medium">{field}</b> from {shorten(by)}
        {result && `: says ${shorten(result)}`}
      </p>
      {disagreement && <p className="text-warn">{disagreement}</p>}
      <dl className="wire grid grid-cols-[auto_1fr] gap-x-3">
        {details.slice(0, 20).map(({ name, value }, index) => (
          <div key={index} className="contents">
            <dt className="text-muted whitespace-nowrap">{shorten(name, 16)}</dt>
            <dd>{shorten(value, 600)}</dd>
          </div>
        ))}
      </dl>
    </div>
  );
}

const PROVISIONAL = {
  pass: 'The last signature and the newest hashes pass, and the envelope matches.',
  fail: 'The last signature, the newest hashes or the envelope do not hold.',
  unchecked: 'It needs the last signature, both newest hashes and the real envelope.',
};

/** Bounce checks, Authentication-Results, other software's claims and advice. None of it changes the verdict. */
export function MorePanel() {
  const { authenticationResults, claims, advice, bounce, provisional, signatures } = useReportContext().report;
  const checkedState = provisional ? 'pass' : 'fail';
  const state = provisional === null ? 'unchecked' : checkedState;
  return (
    <div>
      {bounce && (
        <Part title="Bounce">
          <Findings checks={bounce.checks} />
        </Part>
      )}
      <Part title="This result as a header field">
        {authenticationResults ? (
          <div className="bg-sunken flex items-start gap-1 rounded-md py-1 pr-1 pl-2">
            <p className="wire min-w-0 flex-1 py-0.5 whitespace-pre-wrap">{authenticationResults}</p>
            <CopyButton text={authenticationResults} what="the Authentication-Results field" />
          </div>
        ) : (
          <p className="text-muted">Authentication-Results has no value for a check that is incomplete.</p>
        )}
        {signatures.length > 0 && (
          <Findings checks={[{ label: 'Provisionally verified', state, detail: PROVISIONAL[state] }]} />
        )}
      </Part>
      {claims.length > 0 && (
        <Part title="Unsigned claims">
          <p className="text-muted">
            These fields report what other software found. No signature covers them, so anyone could have written them.
          </p>
          {claims.map((claim, index) => (
            <Claim key={index} {...claim} />
          ))}
        </Part>
      )}
      {advice.length > 0 && (
        <div className="p-3">
          <Disclosure summary={`Best-practice advice (${advice.length})`}>
            <ul className="flex list-disc flex-col gap-1.5 pl-5">
              {advice.map(({ message, section }) => (
                <li key={message} className="wrap-anywhere">
                  {message} <span className="text-muted text-xs">BCP §{section}</span>
                </li>
              ))}
            </ul>
          </Disclosure>
        </div>
      )}
    </div>
  );
}
