'use client';
import { Verdict } from '@/components/debugger/verdict/verdict';
import { count } from '@/lib/base/words';
import { buildCustodyMessage, type CustodySettings, REAL_ENVELOPES, type RealEnvelope } from '@/lib/lessons/custody';
import { LineInput, OptionDescription, Options } from './controls';
import { Figure } from './figure';
import { HopFindings } from './hop-findings';
import { Path } from './parts';
import type { UpdateSettings } from './use-settings';

const INITIAL: CustodySettings = { scenario: 'delivered', envelopes: REAL_ENVELOPES, daysLate: 0 };
const TITLES = {
  delivered: 'Delivered to Bo',
  replayed: 'Replayed',
  resigned: 'Replayed and signed',
  forwarded: 'Forwarded',
  'handed-over': 'Handed over',
};
const DESCRIPTIONS = {
  delivered: 'The list sends Ann’s message to Bo. Below is the envelope that the receiving server sees.',
  replayed: 'A spammer gets hold of Bo’s copy and sends the very same octets to someone else.',
  resigned: 'The spammer adds a valid signature of their own, which names the new recipient.',
  forwarded: 'Bo’s provider signs, and forwards the message to his home address.',
  'handed-over': 'Bo’s provider forwards through another domain, which it names with nd=.',
};
const CUSTODY_CHECKS = ['sender', 'custody', 'mail-from', 'rcpt-to'];
const MOST_DAYS = 30;

function controls({ scenario, envelopes, daysLate }: CustodySettings, update: UpdateSettings<CustodySettings>) {
  const envelope = envelopes[scenario];
  const edit = (typed: Partial<RealEnvelope>) =>
    update({ envelopes: { ...envelopes, [scenario]: { ...envelope, ...typed } } });
  return (
    <>
      <Options label="What happens" options={TITLES} value={scenario} onChange={(scenario) => update({ scenario })} />
      <OptionDescription>{DESCRIPTIONS[scenario]}</OptionDescription>
      <LineInput label="Real MAIL FROM" value={envelope.mailFrom} onChange={(mailFrom) => edit({ mailFrom })} />
      <LineInput label="Real RCPT TO" value={envelope.rcptTo} onChange={(rcptTo) => edit({ rcptTo })} />
      <label className="flex flex-[1_1_10rem] flex-col gap-1 font-medium">
        Arrives {daysLate ? `${count(daysLate, 'day')} later` : 'the same day'}
        <input
          type="range"
          className="accent-accent h-8"
          max={MOST_DAYS}
          value={daysLate}
          onChange={({ target }) => update({ daysLate: target.valueAsNumber })}
        />
      </label>
    </>
  );
}

export default function CustodyFigure() {
  return (
    <Figure id="custody" title="Replay a message" initial={INITIAL} build={buildCustodyMessage} controls={controls}>
      {() => (
        <>
          <Verdict />
          <Path />
          <HopFindings title="Links in the chain" codes={CUSTODY_CHECKS} />
        </>
      )}
    </Figure>
  );
}
