/** Fetches an example's case file. Null if the server does not deliver it. */
export async function fetchExample(id: string): Promise<Blob | null> {
  const response = await fetch(`/examples/${id}.dkim2.json`).catch(() => null);
  return response?.ok ? response.blob() : null;
}
