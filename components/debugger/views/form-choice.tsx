'use client';
import { Choice } from '../../ui/choice';
import { useKeptState } from '../../ui/kept-state';

const FORMS = { decoded: 'Decoded', raw: 'Raw' };

/** Whether mail is shown decoded or as it was sent, and the control for it. The choice holds across tabs and revisions. */
export function useFormChoice() {
  const [form, setForm] = useKeptState<keyof typeof FORMS>('form', 'decoded');
  return {
    decoded: form === 'decoded',
    formChoice: <Choice label="Show the mail" options={FORMS} value={form} onChange={setForm} />,
  };
}
