/** Lets the page answer the user between two long pieces of work. */
export const nextTask = () => new Promise<void>((resolve) => setTimeout(resolve));
