import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { compareNames, isBookkeeping } from '../../intake/folders.ts';

export function isFolder(path: string): boolean {
  try {
    return path !== '-' && statSync(path).isDirectory();
  } catch {
    // Reading it as a file will name the cause.
    return false;
  }
}

/** The files in a folder and below it that may be messages. Links to other folders are not followed. */
export function filesIn(folder: string, below = ''): string[] {
  const entries = readdirSync(join(folder, below), { withFileTypes: true }).sort((a, b) =>
    compareNames(a.name, b.name),
  );
  return entries.flatMap((entry) => {
    const path = below ? `${below}/${entry.name}` : entry.name;
    if (entry.isDirectory()) return filesIn(folder, path);
    const isFile = entry.isFile() || (entry.isSymbolicLink() && !isFolder(join(folder, path)));
    return isFile && !isBookkeeping(path) ? join(folder, path) : [];
  });
}
