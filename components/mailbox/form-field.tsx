import { useId } from 'react';
import type { Form } from './use-sign-in';

export interface FormProps {
  form: Form;
  onChange(form: Form): void;
}

interface Props extends FormProps {
  name: Exclude<keyof Form, 'method'>;
  label: string;
  hint?: string;
  placeholder?: string;
  secret?: boolean;
  required?: boolean;
}

/** The input has no `name`, so that not even a submit before the page has loaded can put it in a URL. */
export function FormField({ form, onChange, name, label, hint, secret, ...attributes }: Props) {
  const id = useId();
  return (
    <div className="flex flex-col gap-1">
      <label htmlFor={id} className="font-medium">
        {label}
      </label>
      <input
        {...attributes}
        id={id}
        type={secret ? 'password' : 'text'}
        className="field wire"
        value={form[name]}
        onChange={({ target }) => onChange({ ...form, [name]: target.value })}
        aria-describedby={hint && `${id}-hint`}
        autoComplete="off"
        autoCapitalize="off"
        spellCheck={false}
      />
      {hint && (
        <p id={`${id}-hint`} className="text-muted text-xs">
          {hint}
        </p>
      )}
    </div>
  );
}
