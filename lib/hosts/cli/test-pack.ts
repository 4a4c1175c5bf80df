import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { unzipSync } from 'fflate';
import { count, errorText } from '../../base/words.ts';
import { PACK_NAME, writeTestPack } from '../../lab/pack/test-pack.ts';
import { readArguments } from './arguments.ts';

/** Writes the files of the test pack into a folder, and returns how many cases it has. */
export async function unpackTestPack(folder: string): Promise<number> {
  const files = Object.entries(unzipSync(await writeTestPack())).filter(([name]) => !name.endsWith('/'));
  for (const [name, content] of files) {
    const path = join(folder, name.slice(PACK_NAME.length));
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content);
  }
  return files.filter(([name]) => name.endsWith('/message.eml')).length;
}

/** The pack has a README.md and a manifest.json, which must not replace someone's own. */
function holdsOtherFiles(folder: string): boolean {
  if (!existsSync(folder) || !readdirSync(folder).length) return false;
  const manifest = join(folder, 'manifest.json');
  return !existsSync(manifest) || !readFileSync(manifest, 'utf8').includes('"packVersion"');
}

export async function testPack(args: string[]): Promise<number> {
  const [folder, ...others] = readArguments(args, {}).positionals;
  if (!folder || others.length) throw new Error('test-pack takes one folder: dkim2-debugger test-pack DIR');
  try {
    if (holdsOtherFiles(folder)) throw new Error('it holds other files. Give a new or empty folder.');
    const cases = await unpackTestPack(folder);
    process.stdout.write(`Wrote ${count(cases, 'case')} to ${folder}. Its README.md says how to use them.\n`);
    return 0;
  } catch (error) {
    const isFile = (error as NodeJS.ErrnoException).code === 'ENOTDIR';
    throw new Error(`Cannot write the pack to ${folder}: ${isFile ? 'it is not a folder.' : errorText(error)}`);
  }
}
