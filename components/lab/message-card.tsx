'use client';
import { Wrench } from 'lucide-react';
import { count, secondsToDate } from '@/lib/base/words';
import type { Origin } from '@/lib/lab/origin';
import { PasteKeys } from '../debugger/panels/paste-keys';
import { Remark } from '../debugger/remark';
import { editableToBlob, onWholePaste } from '../debugger/state/editable';
import { Disclosure } from '../ui/disclosure';
import { FileButton } from '../ui/file-button';
import { WireTextarea } from '../ui/wire-textarea';
import { StepCard } from './controls';
import { SAMPLE_SOURCE } from './state/bench';
import type { BenchControls } from './state/use-bench';

interface Props {
  controls: BenchControls;
  origin: Origin | undefined;
  /** The key names that the chain asks for, apart from the lab's own. */
  foreignKeys: string[];
  open: boolean;
  onToggle(): void;
}

function SourceText({ controls: { bench, change, paste } }: Pick<Props, 'controls'>) {
  const { editable, input } = bench.source;
  if (!editable)
    return <Remark>At {count(input.size, 'octet')} it is too large to edit here. It is signed whole.</Remark>;
  return (
    <WireTextarea
      aria-label="Message to start from"
      placeholder="Paste a raw message, signed or not, a link or a case file"
      className="field h-72 w-full"
      value={editable.text}
      onPaste={onWholePaste(paste)}
      onChange={({ target }) => {
        const typed = { ...editable, text: target.value };
        change(() => ({ source: { name: null, editable: typed, input: editableToBlob(typed) } }));
      }}
    />
  );
}

function EarlierKeys({ controls: { bench, change }, foreignKeys }: Pick<Props, 'controls' | 'foreignKeys'>) {
  return (
    <Disclosure summary="Paste keys that are not in DNS">
      <PasteKeys onKeys={(keys) => change(() => ({ records: { ...bench.records, ...keys } }))} names={foreignKeys} />
    </Disclosure>
  );
}

/** The message that enters the first hop. */
export function MessageCard({ controls, origin, foreignKeys, open, onToggle }: Props) {
  const { source } = controls.bench;
  const carried = origin?.signatures ? `, signed by ${count(origin.signatures, 'hop')}` : '';
  return (
    <StepCard
      label="Message"
      heading={<span className="text-muted truncate">{(source.name ?? 'your own') + carried}</span>}
      open={open}
      onToggle={onToggle}
      action={
        <FileButton className="button button-small" onFiles={controls.openFiles}>
          Open a file
        </FileButton>
      }
    >
      <SourceText controls={controls} />
      <div className="text-muted flex items-center justify-between gap-2 text-xs">
        Edit it, or paste your own over it. It may already carry a chain.
        {source.name !== SAMPLE_SOURCE.name && (
          <button type="button" className="button button-small" onClick={() => controls.replaceSource(SAMPLE_SOURCE)}>
            Use the sample
          </button>
        )}
      </div>
      {origin?.notices.map((notice) => (
        <Remark key={notice} Icon={Wrench}>
          {notice}
        </Remark>
      ))}
      {origin?.signedAt != null && (
        <Remark>
          It was last signed at {secondsToDate(origin.signedAt)}. New hops sign just after that, so that the chain has
          not expired.
        </Remark>
      )}
      {foreignKeys.length > 0 && <EarlierKeys controls={controls} foreignKeys={foreignKeys} />}
    </StepCard>
  );
}
