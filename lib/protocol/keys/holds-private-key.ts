// Apart from the code that reads keys, so that the page can ask without loading any cryptography.
export const holdsPrivateKey = (text: string): boolean => /PRIVATE KEY-----/.test(text);
