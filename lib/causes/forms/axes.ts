// A canonical form is a product of axes, such as the order of fields or what ends a line. The draft takes one choice
// on each axis, and a faulty signer takes another on a few of them.
import type { Content } from '../../protocol/dkim2/revisions.ts';
import type { DiagnosisCode } from '../catalogue/catalogue.ts';

/** A mistake that the search assumes in order to get a match. */
export interface Hypothesis {
  code: DiagnosisCode;
  /** Completes "The hash matches if ...". */
  condition: string;
}

/** 0 for a mistake that implementers are known to make, 1 for a likely one and 2 for a far-fetched one. */
export type Rarity = 0 | 1 | 2;

export interface WrongChoice extends Hypothesis {
  rarity: Rarity;
}

/** A wrong choice, with the members of the form that it replaces. */
export interface FormChoice<Form> extends WrongChoice {
  form: Partial<Form>;
}

/** The wrong choices on one axis. They exclude each other. The first with a code is the usual way to make it. */
export type Axis<Form> = FormChoice<Form>[];

export const choice = <Form>(
  rarity: Rarity,
  code: DiagnosisCode,
  condition: string,
  form: Partial<Form>,
): FormChoice<Form> => ({ rarity, code, condition, form });

/** What is done to the input on its way to the hash or signing function, in place of the right thing. */
export interface WithOperand {
  operand?: ((input: Uint8Array) => Promise<Uint8Array>) | undefined;
}

/** A wrong way to turn a message into what is hashed or signed. */
export interface WrongForm extends WithOperand {
  choices: readonly WrongChoice[];
  /** Null when the part that it needs is not known. */
  input(content: Content): Uint8Array[] | null;
  /** The same form, but right on the axis of one of its choices. */
  without(mistake: Hypothesis): WrongForm;
}

/** The forms of one hash or signature. */
export interface FormSpace {
  axes: WrongChoice[][];
  /** The form that makes these choices, and is right on every other axis. */
  formWith(choices: readonly WrongChoice[]): WrongForm;
}

export function formSpace<Form extends WithOperand>(
  right: Form,
  axes: Axis<NoInfer<Form>>[],
  write: (content: Content, form: Form) => Uint8Array[] | null,
): FormSpace {
  const members = new Map<WrongChoice, Partial<Form>>(axes.flat().map((wrong) => [wrong, wrong.form]));
  function formWith(choices: readonly WrongChoice[]): WrongForm {
    const form: Form = Object.assign({}, right, ...choices.map((wrong) => members.get(wrong)));
    return {
      choices,
      input: (content) => write(content, form),
      operand: form.operand,
      without: (mistake) => formWith(choices.filter((wrong) => wrong !== mistake)),
    };
  }
  return { axes, formWith };
}

/** The members of the usual way to make a mistake, for the lab to make it on purpose. */
export const usualChoice = <Form>(axes: Axis<Form>[], code: DiagnosisCode): Partial<Form> | undefined =>
  axes.flat().find((wrong) => wrong.code === code && !wrong.rarity)?.form;
