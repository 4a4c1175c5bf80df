import { visit } from 'jsonc-parser';

const NUMBER = /(\d+)(?:\.(\d+))?(?:e([+-]?\d+))?/i;

/** Whether a JSON number has a digit other than zero after the point, once its exponent is applied. */
function hasFraction(written: string): boolean {
  const [, whole = '', decimals = '', exponent = '0'] = NUMBER.exec(written) ?? [];
  return /[1-9]/.test((whole + decimals).slice(Math.max(0, whole.length + Number(exponent))));
}

/**
 * `JSON.parse` rounds 3.0000000000000001 to 3, which would then pass as the bound of a range.
 * This writes 0.5 in place of every number that is not whole: a recipe has no use for its value.
 */
export function withoutRounding(json: string): string {
  if (!/\d[.e]/i.test(json)) return json;
  let result = '';
  let copied = 0;
  visit(json, {
    onLiteralValue(value, offset, length) {
      if (typeof value !== 'number' || !hasFraction(json.slice(offset, offset + length))) return;
      result += `${json.slice(copied, offset)}0.5`;
      copied = offset + length;
    },
  });
  return result + json.slice(copied);
}
