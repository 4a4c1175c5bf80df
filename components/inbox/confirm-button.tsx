import { type ReactNode, useState } from 'react';
import { Dialog } from '../ui/dialog';

interface Props {
  label: string;
  className: string;
  disabled?: boolean;
  question: string;
  /** The label of the button that agrees. */
  answer: string;
  onConfirm(): void;
  /** What will be lost. */
  children: ReactNode;
}

/** A button for what cannot be undone. It asks first. */
export function ConfirmButton({ label, className, disabled, question, answer, onConfirm, children }: Props) {
  const [isAsking, setAsking] = useState(false);
  return (
    <>
      <button type="button" className={className} disabled={disabled} onClick={() => setAsking(true)}>
        {label}
      </button>
      {isAsking && (
        <Dialog title={question} onClose={() => setAsking(false)}>
          <p>{children}</p>
          <div className="mt-4 flex justify-end gap-2">
            <button type="button" className="button" onClick={({ currentTarget }) => closeDialog(currentTarget)}>
              Cancel
            </button>
            <button
              type="button"
              className="button button-primary"
              onClick={({ currentTarget }) => {
                closeDialog(currentTarget);
                onConfirm();
              }}
            >
              {answer}
            </button>
          </div>
        </Dialog>
      )}
    </>
  );
}

/** Unlike unmounting the dialog, this gives the focus back to the button that opened it. */
const closeDialog = (inside: HTMLElement) => inside.closest('dialog')?.close();
