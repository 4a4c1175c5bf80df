/** An error that smtp-server sends to the client as this reply. */
export const refusal = (responseCode: number, text: string): Error => Object.assign(new Error(text), { responseCode });
