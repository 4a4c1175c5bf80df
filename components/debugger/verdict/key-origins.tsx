'use client';
import { KeyRound } from 'lucide-react';
import { count } from '@/lib/base/words';
import type { KeyAnswer } from '@/lib/protocol/keys/source';
import { claimedKeys } from '@/lib/report/checked-with';
import type { Report } from '@/lib/report/schema';
import { LinkButton, Remark } from '../remark';
import { refetchKeys, useReportContext } from '../state/report-context';
import type { DebuggerStore } from '../state/use-debugger-store';

/** How DNS's answer differs from the one that was given, if it does. */
function difference(given: KeyAnswer, { records, error }: Report['keys'][number]): string | null {
  if (!records) return `could not be looked up (${error})`;
  if ('error' in given) return `had no answer then, and now has ${count(records.length, 'record')}`;
  const tidy = (list: readonly string[]) =>
    list
      .map((record) => record.replace(/[\s;]+/g, ''))
      .sort()
      .join('\n');
  if (tidy(records) === tidy(given.records)) return null;
  if (!records.length) return 'is not in DNS';
  return given.records.length ? 'has another record in DNS' : 'had no record, and now has one';
}

/** Drops the keys that were given, and the domains that a link trusts. */
export function CheckLive({ store: { dispatch } }: { store: DebuggerStore }) {
  const { client, report } = useReportContext();
  const checkLive = () => {
    refetchKeys(
      client,
      report.keys.map(({ name }) => name),
    );
    dispatch({ type: 'check-live', result: report.result });
  };
  return <LinkButton onClick={checkLive}>Check again with live DNS</LinkButton>;
}

/** Says when keys did not come from DNS, since anyone could have made those. After a live check, says what differed. */
export function KeyOrigins({ store }: { store: DebuggerStore }) {
  const { message, dispatch } = store;
  const { report, analysis } = useReportContext();
  const { liveCheck, history } = message;
  if (liveCheck) {
    if (analysis.stage !== 'done' || !analysis.job.options.live) return null;
    const differences = report.keys.flatMap((key) => {
      const given = liveCheck.keys[key.name] ?? history.link?.keys[key.name];
      const differs = given && key.origin === 'dns' && difference(given, key);
      return differs ? `${key.name} ${differs}` : [];
    });
    return (
      <Remark Icon={KeyRound} tone={differences.length ? 'text-warn' : 'text-pass'}>
        Checked with live DNS:{' '}
        {differences.length ? `${differences.join('; ')}.` : 'it has the same records as were given.'}{' '}
        {history.link?.options.trustNull?.length ? 'The domains that the link trusts were dropped. ' : ''}
        {liveCheck.result === report.result
          ? 'The result is the same.'
          : `With the given keys the result was ${liveCheck.result}.`}{' '}
        <LinkButton onClick={() => dispatch({ type: 'use-given-keys' })}>Use the given keys again</LinkButton>
      </Remark>
    );
  }

  const origins = new Set(claimedKeys(report).map(({ origin }) => origin));
  // A link's keys have a warning of their own.
  origins.delete('link');
  if (!origins.size) return null;
  if (origins.size === 1 && origins.has('example'))
    return <Remark Icon={KeyRound}>This example brings its own keys and time. DNS was not asked.</Remark>;
  const sentences = [
    origins.has('lab') && 'The keys came from the lab, not from DNS.',
    origins.has('given') && 'This verdict rests on a pasted key, not on DNS.',
  ];
  return (
    <Remark Icon={KeyRound} tone="text-warn">
      {sentences.filter(Boolean).join(' ')} <CheckLive store={store} />
    </Remark>
  );
}
