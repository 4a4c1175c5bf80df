import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';

const PACKAGES = ['cyrus-common', 'cyrus-caldav', 'cyrus-imapd', 'sasl2-bin', 'nginx'];

/**
 * Unpacks Debian's Cyrus and nginx below `folder`, with the libraries that this machine lacks. Installing them
 * would add system services and a mail transport. Returns the root of the unpacked files.
 */
export function unpackCyrus(folder: string): string {
  if (!existsSync('/etc/debian_version')) throw new Error('The Cyrus tests need Debian, for its packages.');
  const [lists, archives, root] = [join(folder, 'lists'), join(folder, 'archives'), join(folder, 'root')];
  for (const path of [lists, archives]) mkdirSync(join(path, 'partial'), { recursive: true });
  const settings = [`Dir::State::lists=${lists}`, `Dir::Cache=${folder}`, `Dir::Cache::archives=${archives}`];
  const options = [...settings, 'Debug::NoLocking=1'].flatMap((setting) => ['-o', setting]);
  const apt = (...args: string[]) => execFileSync('apt-get', ['-qq', ...options, ...args], { stdio: 'inherit' });
  apt('update');
  // --reinstall fetches the packages even where the machine has them.
  apt('install', '--download-only', '--reinstall', '--no-install-recommends', ...PACKAGES);
  for (const name of readdirSync(archives).filter((file) => file.endsWith('.deb'))) {
    execFileSync('dpkg-deb', ['--extract', join(archives, name), root]);
  }
  return root;
}
