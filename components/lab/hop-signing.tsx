'use client';
import { KeyRound, TriangleAlert } from 'lucide-react';
import { listed } from '@/lib/base/words';
import { caveatFor, HASH_ALGORITHMS, SIGNING_ALGORITHMS } from '@/lib/lab/keys/algorithms';
import { domainFault, FLAGS, ownKeyFor, practiceSelector } from '@/lib/lab/plan';
import { envelopeFault } from '@/lib/mail/envelope';
import { splitAddresses } from '@/lib/mail/split-addresses';
import { LinkButton, Remark } from '../debugger/remark';
import { Choice } from '../ui/choice';
import { TextField } from '../ui/text-field';
import { AlgorithmSet, CheckboxSet } from './controls';
import type { HopProps } from './hop-props';
import type { KeyName } from './state/lab-state';

const HAND_OVERS = { envelope: 'SMTP envelope', nd: 'nd= next domain' };
const FLAG_OPTIONS: Record<string, string> = Object.fromEntries(FLAGS.map((flag) => [flag, flag]));

/** Makes a box's change handler. While the box is empty or invalid, the hop uses its default value. */
function validating(faultOf: (text: string) => string | null, onValue: (text: string) => void) {
  return (typed: string) => {
    const text = typed.trim();
    const fault = text ? faultOf(text) : null;
    onValue(fault ? '' : text);
    return fault;
  };
}

export function UnsignedHopDomain({ hop, onChange }: HopProps) {
  return (
    <TextField
      label="Domain"
      value={hop.domain}
      hint="It appears in the fields and text that this hop adds. The hop leaves the envelope as it is."
      onChange={validating(domainFault, (domain) => onChange({ domain }))}
    />
  );
}

export function HopRoute({ hop, onChange }: HopProps) {
  return (
    <>
      <TextField
        label="Signing domain"
        value={hop.domain}
        hint="An empty box gets a value that keeps the chain of custody intact."
        onChange={validating(domainFault, (domain) => onChange({ domain }))}
      />
      <div className="flex flex-wrap items-center gap-x-3 gap-y-1">
        <span className="font-medium">Hands over by</span>
        <Choice
          label="Hands over by"
          options={HAND_OVERS}
          value={hop.handOver}
          onChange={(handOver) => onChange({ handOver })}
        />
      </div>
      {hop.handOver === 'nd' ? (
        <TextField
          label="Next domain"
          value={hop.nextDomain}
          hint="The domain that must sign next. A chain cannot end in nd=."
          onChange={validating(domainFault, (nextDomain) => onChange({ nextDomain }))}
        />
      ) : (
        <div className="grid gap-3 sm:grid-cols-2">
          <TextField
            label="MAIL FROM"
            value={hop.mailFrom}
            onChange={validating(
              (mailFrom) => envelopeFault({ mailFrom }),
              (mailFrom) => onChange({ mailFrom }),
            )}
          />
          <TextField
            label="RCPT TO"
            value={hop.rcptTo.join(', ')}
            onChange={validating(
              (text) => envelopeFault({ rcptTo: splitAddresses(text) }),
              (text) => onChange({ rcptTo: splitAddresses(text) }),
            )}
          />
        </div>
      )}
    </>
  );
}

export function HopSigning({ hop, onChange, ownKeys, onKeys }: HopProps & { ownKeys: KeyName[]; onKeys(): void }) {
  const keys = hop.algorithms.names.map((algorithm) => {
    const own = ownKeyFor(ownKeys, hop.domain, algorithm);
    return own ? `your key ${own.selector}` : `the practice key ${practiceSelector(algorithm)}`;
  });
  const caveat = caveatFor(hop.algorithms.names);
  return (
    <>
      <AlgorithmSet
        label="Signatures"
        options={SIGNING_ALGORITHMS}
        value={hop.algorithms}
        onChange={(algorithms) => onChange({ algorithms })}
      />
      <Remark Icon={KeyRound}>
        Signs with {listed(keys)}. <LinkButton onClick={onKeys}>Keys for {hop.domain}</LinkButton>
      </Remark>
      {caveat && (
        <Remark Icon={TriangleAlert} tone="text-warn">
          {caveat}
        </Remark>
      )}
      <AlgorithmSet
        label="Hashes"
        options={HASH_ALGORITHMS}
        value={hop.hashes}
        onChange={(hashes) => onChange({ hashes })}
      />
      <CheckboxSet label="Flags" options={FLAG_OPTIONS} chosen={hop.flags} onChange={(flags) => onChange({ flags })} />
    </>
  );
}
