/** Stands in for IndexedDB under the vault. Like a browser, it refuses what would take it past `quota` octets. */
export function memoryDatabase(quota = Number.POSITIVE_INFINITY) {
  const chunks = new Map<string, Uint8Array>();
  return {
    get: async (key) => chunks.get(JSON.stringify(key)),
    async set(key, chunk) {
      const used = [...chunks.values()].reduce((sum, { length }) => sum + length, 0);
      if (used + chunk.length > quota) throw new DOMException('Full', 'QuotaExceededError');
      chunks.set(JSON.stringify(key), chunk);
    },
    keys: async () => [...chunks.keys()].map((key) => JSON.parse(key)).sort(([a], [b]) => a - b),
    async delMany(keys) {
      for (const key of keys) chunks.delete(JSON.stringify(key));
    },
  };
}
