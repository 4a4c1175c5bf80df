'use client';
import { Verdict } from '@/components/debugger/verdict/verdict';
import { ANN } from '@/lib/lab/plan-hop';
import { buildFromMessage, type FromSettings } from '@/lib/lessons/from';
import { LineInput, Options, Toggle } from './controls';
import { Figure } from './figure';
import { HopFindings } from './hop-findings';

const INITIAL: FromSettings = { from: `Ann <${ANN}>`, domain: 'author.example', strict: false, list: 'keeps' };
const LIST_DOES = { keeps: 'Keeps From', rewrites: 'Puts in its own address', forges: 'Puts in a bank’s' };

export default function FromFigure() {
  return (
    <Figure
      id="from"
      title="Who may write this From?"
      initial={INITIAL}
      build={buildFromMessage}
      controls={({ from, domain, strict, list }, update) => (
        <>
          <div className="flex w-full flex-wrap gap-3">
            <LineInput label="From, as first written" value={from} onChange={(from) => update({ from })} />
            <LineInput label="First signing domain" value={domain} onChange={(domain) => update({ domain })} />
          </div>
          <Options label="Then the list" options={LIST_DOES} value={list} onChange={(list) => update({ list })} />
          <Toggle
            label="The first From’s domain publishes f=strict"
            value={strict}
            onChange={(strict) => update({ strict })}
          />
        </>
      )}
    >
      {() => (
        <>
          <Verdict />
          <HopFindings title="The From check at each hop" codes={['from']} />
        </>
      )}
    </Figure>
  );
}
