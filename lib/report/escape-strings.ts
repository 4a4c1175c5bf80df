import { visibleText } from '../base/visible.ts';

// Not escaped: key records are used to verify again, and Authentication-Results is pasted into a header.
const VERBATIM = new Set(['records', 'authenticationResults']);

/** Escapes control and bidi characters in every string, so that no reader of a report has to. */
export function escapeStrings<Value>(value: Value): Value {
  if (typeof value === 'string') return visibleText(value) as Value;
  if (Array.isArray(value)) return value.map(escapeStrings) as Value;
  if (typeof value !== 'object' || value === null) return value;
  const copy = { ...value } as Record<string, unknown>;
  for (const key in copy) if (!VERBATIM.has(key)) copy[key] = escapeStrings(copy[key]);
  return copy as Value;
}
