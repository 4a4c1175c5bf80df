/** A setting from the environment that must be a whole number of at least `least`. */
export function wholeNumber(name: string, least: number, fallback: number): number {
  const value = process.env[name]?.trim();
  if (!value) return fallback;
  if (/^\d+$/.test(value) && Number(value) >= least) return Number(value);
  throw new Error(`${name} must be a whole number from ${least}, not “${value}”.`);
}
