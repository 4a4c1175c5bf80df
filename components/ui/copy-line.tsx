import { CopyButton } from './copy-button';

/** Text that is meant to be copied, such as a command. `what` names it for the button. */
export function CopyLine({ text, what }: { text: string; what: string }) {
  return (
    <div className="bg-sunken flex items-start gap-2 rounded-md py-1.5 pr-1.5 pl-3">
      <code className="wire min-w-0 flex-1 py-0.5 whitespace-pre-wrap">{text}</code>
      <CopyButton text={text} what={what} />
    </div>
  );
}
