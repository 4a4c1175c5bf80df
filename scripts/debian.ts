import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';

export const succeeds = (command: string): boolean =>
  spawnSync(command, { shell: true, stdio: 'inherit' }).status === 0;

/** False if this is not Debian, or the user may not install packages without a password. */
export function installFromDebian(packages: string): boolean {
  const apt = `${process.getuid?.() === 0 ? '' : 'sudo -n '}env DEBIAN_FRONTEND=noninteractive apt-get -qq`;
  return (
    existsSync('/etc/debian_version') &&
    succeeds(`${apt} update && ${apt} install -y --no-install-recommends ${packages}`)
  );
}
