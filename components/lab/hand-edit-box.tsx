'use client';
import { LinkButton, Remark } from '../debugger/remark';
import { WireTextarea } from '../ui/wire-textarea';
import type { TypedEdit } from './state/lab-state';
import type { ShownEdit } from './state/use-build';

interface Props {
  label: string;
  edit: TypedEdit | null;
  /** From the last build; absent while the hop has not been signed. */
  shown: ShownEdit | null | undefined;
  onChange(edit: TypedEdit | null, undoNote?: string): void;
}

/** The message without its DKIM2 fields, to type in. */
export function HandEditBox({ label, edit, shown, onChange }: Props) {
  // Show the typed text, which is newer than the build, unless an earlier hop has changed the text it was based on.
  const isCurrent = edit && (!shown || shown.base === edit.before);
  const editable = isCurrent ? edit.after : shown?.editable;
  const before = isCurrent ? edit.before : shown?.base;
  if (!editable || before === undefined)
    return <Remark>{shown ? 'The message is too large to edit here.' : 'The message has not got this far.'}</Remark>;
  return (
    <div className="flex flex-col gap-1.5">
      <WireTextarea
        aria-label={label}
        className="field h-[10.6rem] w-full"
        value={editable.text}
        onChange={({ target }) => onChange({ before, after: { ...editable, text: target.value } })}
      />
      {edit && (
        <Remark tone={shown?.replacesAll ? 'text-warn' : undefined}>
          {shown?.replacesAll
            ? 'The text that you edited has since changed, so your version now replaces the whole message.'
            : 'You have edited this.'}{' '}
          <LinkButton onClick={() => onChange(null, 'Your edit was discarded.')}>Discard my edit</LinkButton>
        </Remark>
      )}
    </div>
  );
}
