/** The present, in Unix seconds. */
export const clockSeconds = (): number => Math.floor(Date.now() / 1000);
