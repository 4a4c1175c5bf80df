import type { TestCase } from './cases.ts';

/** What the command is told about a case, by the name of its placeholder. */
export type PlaceholderValues = Readonly<Record<string, readonly string[]>>;

export const valuesOf = (testCase: TestCase, dnsPort: number): PlaceholderValues => ({
  message: [testCase.messagePath],
  keys: [testCase.keysPath],
  now: [`${testCase.now}`],
  'mail-from': [testCase.mailFrom],
  'rcpt-to': testCase.rcptTo,
  'trust-null': testCase.trustNull,
  dns: [`127.0.0.1:${dnsPort}`],
  'dns-port': [`${dnsPort}`],
});

const LISTS = ['rcpt-to', 'trust-null'];

// `${name}` is left alone: it belongs to a script that the user wrote.
const PLACEHOLDER = /(?<!\$)\{([a-z_-]+)\}/gi;

/** `{mail-from}`, `{mail_from}` and `{mailFrom}`, as the manifest spells it, are all the same. */
const nameOf = (spelling: string): string => spelling.replace(/_|(?<=[a-z])(?=[A-Z])/g, '-').toLowerCase();

export const placeholdersIn = (argument: string): string[] =>
  [...argument.matchAll(PLACEHOLDER)].map(([, spelling = '']) => nameOf(spelling));

function fill(argument: string, values: PlaceholderValues): string {
  return argument.replace(PLACEHOLDER, (whole, spelling: string) => {
    const name = nameOf(spelling);
    return Object.hasOwn(values, name) ? `${values[name]}` : whole;
  });
}

/**
 * Fills in the placeholders. An argument that names a list is given once for each item, and so is the option
 * before it: `--rcpt-to {rcpt-to}` may become `--rcpt-to A --rcpt-to B`, or nothing.
 */
export function fillCommand(command: readonly string[], values: PlaceholderValues): string[] {
  const filled: string[] = [];
  for (const [index, argument] of command.entries()) {
    const list = placeholdersIn(argument).find((name) => LISTS.includes(name));
    // Text with spaces is a script or a sentence, and there must be exactly one of it.
    if (!list || /\s/.test(argument)) {
      filled.push(fill(argument, values));
      continue;
    }
    const followsOption = !argument.startsWith('-') && /^--?\w[\w-]*$/.test(command[index - 1] ?? '');
    const option = followsOption ? filled.splice(-1) : [];
    for (const item of values[list] ?? []) filled.push(...option, fill(argument, { ...values, [list]: [item] }));
  }
  return filled;
}

/** `{mail-from}` is also DKIM2_MAIL_FROM, and so on. A list has commas between its items. */
export function environmentOf(values: PlaceholderValues): Record<string, string> {
  const variables = Object.entries(values).map(([name, items]) => [
    `DKIM2_${name.toUpperCase().replaceAll('-', '_')}`,
    items.join(','),
  ]);
  return { ...Object.fromEntries(variables), DKIM2_DNS_SERVERS: `${values.dns}` };
}
