'use client';
import { Wrench } from 'lucide-react';
import { count, secondsToDate } from '@/lib/base/words';
import type { SourceInfo } from '@/lib/lab/source-message';
import { PasteKeys } from '../debugger/panels/paste-keys';
import { Remark } from '../debugger/remark';
import { editableToBlob, isMostlyReplaced, onWholePaste } from '../debugger/state/editable';
import { Disclosure } from '../ui/disclosure';
import { FileButton } from '../ui/file-button';
import { WireTextarea } from '../ui/wire-textarea';
import { StepCard } from './controls';
import { SAMPLES } from './state/lab-state';
import type { LabControls } from './state/use-lab-state';

interface Props {
  controls: LabControls;
  sourceInfo: SourceInfo | undefined;
  /** The key names that the chain asks for, apart from the lab's own. */
  foreignKeys: string[];
  open: boolean;
  onToggle(): void;
}

function SourceText({ controls: { lab, update, paste, replaceSource } }: Pick<Props, 'controls'>) {
  const { editable, input } = lab.source;
  if (!editable)
    return (
      <Remark>At {count(input.size, 'octet')} it is too large to edit here. The whole message is still signed.</Remark>
    );
  return (
    <WireTextarea
      aria-label="Message to start from"
      placeholder="Paste a raw message, signed or not, a link or a case file"
      className="field h-72 w-full"
      value={editable.text}
      onPaste={onWholePaste(paste)}
      onChange={({ target }) => {
        const typed = { ...editable, text: target.value };
        const source = { name: null, editable: typed, input: editableToBlob(typed) };
        if (isMostlyReplaced(editable.text, typed.text)) replaceSource(source);
        else update(() => ({ source }));
      }}
    />
  );
}

function EarlierKeys({ controls: { lab, update }, foreignKeys }: Pick<Props, 'controls' | 'foreignKeys'>) {
  return (
    <Disclosure summary="Paste keys that are not in DNS">
      <PasteKeys onKeys={(keys) => update(() => ({ records: { ...lab.records, ...keys } }))} names={foreignKeys} />
    </Disclosure>
  );
}

/** The message that enters the first hop. */
export function MessageCard({ controls, sourceInfo, foreignKeys, open, onToggle }: Props) {
  const { source } = controls.lab;
  const carried = sourceInfo?.signatures ? `, signed by ${count(sourceInfo.signatures, 'hop')}` : '';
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
      <div className="flex flex-wrap gap-1.5">
        {SAMPLES.map((sample) => (
          <button
            key={sample.name}
            type="button"
            className="button button-small"
            onClick={() => controls.replaceSource(sample)}
          >
            Use {sample.name}
          </button>
        ))}
      </div>
      <SourceText controls={controls} />
      <p className="text-muted text-xs">Edit it, or paste your own over it. It may already be signed.</p>
      {sourceInfo?.notices.map((notice) => (
        <Remark key={notice} Icon={Wrench}>
          {notice}
        </Remark>
      ))}
      {sourceInfo?.signedAt != null && (
        <Remark>
          It was last signed at {secondsToDate(sourceInfo.signedAt)}. New hops sign just after that time, so that the
          older signatures do not expire.
        </Remark>
      )}
      {foreignKeys.length > 0 && <EarlierKeys controls={controls} foreignKeys={foreignKeys} />}
    </StepCard>
  );
}
