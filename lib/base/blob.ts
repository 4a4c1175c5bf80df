export const bytesOf = async (blob: Blob): Promise<Uint8Array> => new Uint8Array(await blob.arrayBuffer());

export const blobOf = (content: Uint8Array | string): Blob => new Blob([content as BlobPart]);
