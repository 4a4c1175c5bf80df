import { visit } from 'jsonc-parser';
import { decodeBase64 } from '../../../base/base64.ts';
import { LIMITS } from '../../../base/limits.ts';
import { bytesToText, lowerAscii } from '../../../base/octets.ts';
import { errorText, quoted, shorten } from '../../../base/words.ts';
import { isFieldName } from '../../../mail/message.ts';
import { withoutRounding } from './fractions.ts';
import { isObject, readSteps } from './read-steps.ts';
import { NO_CHANGE, type Recipe, type RecipeFault, type RecipeForm, type Steps } from './recipe.ts';

const invalidJson = (detail: string, form?: RecipeForm, path = ''): RecipeFault => ({
  code: 'recipe-json',
  path,
  detail,
  ...(form && { form }),
});

/** The rules that `JSON.parse` cannot see: lower-case and unique keys, and our limits. Throws past a limit. */
function keyFaults(json: string): RecipeFault[] {
  const faults = new Map<RecipeForm, RecipeFault>();
  const open: (Set<string> | null)[] = [];
  let values = 0;
  const count = () => {
    if (++values > LIMITS.recipeValues) throw new Error(`it is past the limit of ${LIMITS.recipeValues} JSON values`);
  };
  const enter = (keys: Set<string> | null) => {
    if (open.push(keys) > LIMITS.jsonDepth) throw new Error(`it nests deeper than the limit of ${LIMITS.jsonDepth}`);
    count();
  };
  const note = (form: RecipeForm, detail: string) => faults.has(form) || faults.set(form, invalidJson(detail, form));
  visit(json, {
    onLiteralValue: count,
    onObjectBegin: () => enter(new Set()),
    onArrayBegin: () => enter(null),
    onObjectEnd: () => void open.pop(),
    onArrayEnd: () => void open.pop(),
    onObjectProperty(key) {
      if (key !== key.toLowerCase()) note('upper-case-key', `the key ${quoted(key)} is not in lower case`);
      if (open.at(-1)?.has(key)) note('duplicate-key', `the key ${quoted(key)} appears twice in one object`);
      open.at(-1)?.add(key);
    },
  });
  return [...faults.values()];
}

function readList(value: unknown, path: string, faults: RecipeFault[]): Steps {
  if (Array.isArray(value)) return readSteps(value, path, faults);
  const fault: RecipeFault = { code: 'recipe-step', path, detail: 'it must be a list of steps' };
  if (typeof value === 'string') {
    faults.push({ ...fault, form: 'bare-step' });
    return readSteps([value], path, faults);
  }
  faults.push(value === null ? { ...fault, form: 'null-field' } : fault);
  return value === null ? 'lost' : [];
}

function readHeaders(value: unknown, faults: RecipeFault[]): Recipe['headers'] {
  const headers = new Map<string, Steps>();
  if (value === undefined) return headers;
  if (value === null) {
    faults.push(invalidJson('"h" may not be null: header changes must always be undoable', 'null-header', 'h'));
    return 'lost';
  }
  const entries = isObject(value) ? Object.entries(value) : null;
  if (!entries) faults.push(invalidJson('"h" must be an object', undefined, 'h'));
  else if (!entries.length) faults.push(invalidJson('"h" must name at least one field', 'empty-part', 'h'));
  for (const [name, list] of entries ?? []) {
    const path = `h.${shorten(name)}`;
    if (isFieldName(name)) headers.set(lowerAscii(name), readList(list, path, faults));
    else faults.push({ code: 'recipe-step', path, detail: `${quoted(name)} is not a field name` });
  }
  return headers;
}

function readBody(value: unknown, faults: RecipeFault[]): Recipe['body'] {
  if (value === undefined) return null;
  if (value === null) return 'lost';
  if (Array.isArray(value) || typeof value === 'string') return readList(value, 'b', faults);
  const detail = '"b" must be a list of steps, or null';
  if (isObject(value) && value.z === true) {
    faults.push(invalidJson(detail, 'truncated', 'b'));
    return 'lost';
  }
  const isEmpty = isObject(value) && !Object.keys(value).length;
  faults.push(invalidJson(detail, isEmpty ? 'empty-part' : undefined, 'b'));
  return null;
}

/** A recipe from its two parts, whatever keys a family keeps them under. */
export function partsToRecipe(headers: unknown, body: unknown, source: Pick<Recipe, 'encoded' | 'json'>): Recipe {
  const lists = [body, ...(isObject(headers) ? Object.values(headers) : [])];
  if (
    lists.reduce<number>((sum, list) => sum + Math.max(1, Array.isArray(list) ? list.length : 0), 0) >
    LIMITS.recipeSteps
  ) {
    const detail = `it is past the limit of ${LIMITS.recipeSteps} steps`;
    return { ...NO_CHANGE, ...source, faults: [{ code: 'recipe-too-complex', path: '', detail }] };
  }
  const faults: RecipeFault[] = [];
  return { headers: readHeaders(headers, faults), body: readBody(body, faults), faults, ...source };
}

/** The object in some JSON text and the faults of its keys, or only the reason why there is none. */
function readJsonObject(json: string): { object?: Record<string, unknown>; faults: RecipeFault[] } {
  let faults: RecipeFault[];
  try {
    faults = keyFaults(json);
  } catch (error) {
    return { faults: [{ code: 'recipe-too-complex', path: '', detail: errorText(error) }] };
  }
  try {
    const object: unknown = JSON.parse(withoutRounding(json));
    return isObject(object) ? { object, faults } : { faults: [invalidJson('it is not a JSON object')] };
  } catch {
    return { faults: [invalidJson(`it is not JSON${firstSyntaxError(json)}`)] };
  }
}

// Engines word their own JSON errors differently, and a report must read the same everywhere.
function firstSyntaxError(json: string): string {
  let place = '';
  const onError = (_: unknown, offset: number) => {
    place ||= ` (see character ${offset + 1})`;
  };
  visit(json, { onError }, { disallowComments: true });
  return place;
}

export function jsonToRecipe(json: string, encoded: string): Recipe {
  const { object, faults } = readJsonObject(json);
  if (!object) return { ...NO_CHANGE, encoded, json, faults };
  if (object.h === undefined && object.b === undefined)
    faults.push(invalidJson('it has neither "h" nor "b"', 'empty-part'));
  const recipe = partsToRecipe(object.h, object.b, { encoded, json });
  return { ...recipe, faults: [...faults, ...recipe.faults] };
}

/** Reads the value of `r=`, without its folds. */
export function readRecipe(encoded: string): Recipe {
  const decoded = encoded ? decodeBase64(encoded) : null;
  const json = decoded && bytesToText(decoded.bytes);
  if (json !== null) return jsonToRecipe(json, encoded);
  const fault: RecipeFault = decoded
    ? invalidJson('it is not UTF-8; other octets need a "u" step')
    : { code: 'instance-syntax', path: '', detail: 'it is not base64' };
  return { ...NO_CHANGE, encoded, faults: [fault] };
}
