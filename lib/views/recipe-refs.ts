// Finds the recipe step that names a line or a field, so that the page can highlight the two together.

import { indexAtOrBelow } from '../mail/body.ts';
import type { Field } from '../mail/message.ts';
import type { Instance } from '../protocol/dkim2/chain.ts';

/** The step of an instance's recipe that copies each body line. */
export function copyingStep(instance: Instance | undefined): (line: number) => string | undefined {
  const steps = instance?.recipe?.body;
  const copies = (Array.isArray(steps) ? steps : [])
    .filter((step) => step.kind === 'copy')
    .sort((a, b) => a.from - b.from);
  const starts = copies.map(({ from }) => from - 1);
  return (line) => {
    const step = copies[indexAtOrBelow(starts, line)];
    return step && line >= step.from - 1 && line < step.to ? `${instance?.id}.r.${step.path}` : undefined;
  };
}

/** The location of the steps for a field's name, if an instance's recipe has any. */
export function namingStep(instance: Instance | undefined, { key }: Field): string | undefined {
  const headers = instance?.recipe?.headers;
  return headers && headers !== 'lost' && headers.has(key) ? `${instance.id}.r.h.${key}` : undefined;
}
