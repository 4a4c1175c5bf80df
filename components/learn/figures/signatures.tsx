'use client';
import { useState } from 'react';
import { Value } from '@/components/debugger/inspector/parts';
import { useReportContext } from '@/components/debugger/state/report-context';
import { Verdict } from '@/components/debugger/verdict/verdict';
import { RowsView } from '@/components/debugger/views/rows-view';
import { Choice } from '@/components/ui/choice';
import { buildSignaturesMessage, type SignaturesMessage, type SignaturesSettings } from '@/lib/lessons/signatures';
import { OptionDescription, Options } from './controls';
import { Figure } from './figure';
import { Pane, Path } from './parts';

const INITIAL: SignaturesSettings = { tampering: 'none' };
const TAMPERINGS = {
  none: 'Nothing',
  body: 'Add a line',
  'body-and-hash': 'Add a line and mend the hash',
  'first-signature': 'Alter Ann’s timestamp',
  refold: 'Refold the signatures',
};
const DESCRIPTIONS = {
  none: 'The message arrives as the list signed it.',
  body: 'Someone adds a line to the body, and leaves the DKIM2 fields alone.',
  'body-and-hash': 'Someone adds a line to the body, and writes the new body hash into m=2.',
  'first-signature': 'Someone moves the t= of i=1 by one second.',
  refold: 'A relay puts new line breaks and spaces between the tags of both signatures.',
};

function SigningInput({ digests }: Pick<SignaturesMessage, 'digests'>) {
  const { signatures } = useReportContext().report;
  const [id, setId] = useState('i2');
  const options = Object.fromEntries(signatures.map(({ id, i, domain }) => [id, `i=${i} ${domain}`]));
  return (
    <Pane title="Signing input" aside={<Choice label="Signature" options={options} value={id} onChange={setId} />}>
      <RowsView spec={{ kind: 'hashed', check: `${id}.signature`, hex: false }} label="Signing input" />
      <section aria-label="Digest of the signing input" className="border-t px-3 py-1.5">
        <Value name="SHA-256" value={digests[id] ?? ''} />
      </section>
    </Pane>
  );
}

export default function SignaturesFigure() {
  return (
    <Figure
      id="signatures"
      title="Tamper with a signed message"
      initial={INITIAL}
      build={buildSignaturesMessage}
      controls={({ tampering }, update) => (
        <>
          <Options
            label="After the list has signed"
            options={TAMPERINGS}
            value={tampering}
            onChange={(tampering) => update({ tampering })}
          />
          <OptionDescription>{DESCRIPTIONS[tampering]}</OptionDescription>
        </>
      )}
    >
      {({ digests }) => (
        <>
          <Verdict />
          <Path />
          <SigningInput digests={digests} />
        </>
      )}
    </Figure>
  );
}
