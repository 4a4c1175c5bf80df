import { LIMITS } from '@/lib/base/limits';
import { count } from '@/lib/base/words';
import { compareNames } from '@/lib/intake/folders';
import type { NamedFile } from './input-to-actions';

const isFolder = (entry: FileSystemEntry | null): entry is FileSystemDirectoryEntry => entry?.isDirectory ?? false;

/** Files from a file dialog. Those of a chosen folder have a path. */
export function namedFiles(files: readonly File[]): NamedFile[] {
  const named = files.map((file) => ({ path: file.webkitRelativePath || file.name, file }));
  return files[0]?.webkitRelativePath ? named.sort((a, b) => compareNames(a.path, b.path)) : named;
}

async function collect(entry: FileSystemEntry, into: NamedFile[]): Promise<void> {
  if (into.length > LIMITS.filesInArchive)
    throw new Error(`This folder has over ${count(LIMITS.filesInArchive, 'file')}.`);
  if (!isFolder(entry)) {
    const file = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
    into.push({ path: entry.fullPath.slice(1), file });
    return;
  }
  // A folder is read in batches, until one is empty.
  const reader = entry.createReader();
  const nextBatch = () => new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
  for (let batch = await nextBatch(); batch.length; batch = await nextBatch()) {
    for (const child of batch) await collect(child, into);
  }
}

/** The files of a drop or a paste, with those inside any folder. Call it during the event, while `data` is valid. */
export async function droppedFiles(data: DataTransfer): Promise<NamedFile[]> {
  const entries = [...data.items].map((item) => item.webkitGetAsEntry());
  if (!entries.some(isFolder)) return namedFiles([...data.files]);
  const files: NamedFile[] = [];
  for (const entry of entries) if (entry) await collect(entry, files);
  return files.sort((a, b) => compareNames(a.path, b.path));
}
