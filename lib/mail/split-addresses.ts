/** Splits addresses or domains that a user typed at commas, semicolons and spaces, except inside a quoted local part. */
export const splitAddresses = (text: string): string[] => text.match(/(?:"(?:[^"\\]|\\.)*"|[^\s,;])+/g) ?? [];
