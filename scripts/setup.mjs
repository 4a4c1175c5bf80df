// Installs the locked packages unless they are there already. Plain JavaScript, since nothing else can run yet.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';

const [major, minor] = process.versions.node.split('.').map(Number);
if (major < 20 || (major === 20 && minor < 19)) {
  console.error(`DKIM2 Debugger needs Node 20.19 or later, and this is ${process.versions.node}.`);
  process.exit(1);
}

function installedVersion(folder) {
  try {
    return JSON.parse(readFileSync(`${folder}/package.json`, 'utf8')).version;
  } catch {
    return null;
  }
}

const { packages } = JSON.parse(readFileSync('package-lock.json', 'utf8'));
const isMissing = ([folder, { version, optional }]) => folder && !optional && installedVersion(folder) !== version;
if (Object.entries(packages).some(isMissing)) {
  const { status } = spawnSync('npm ci --include=dev --ignore-scripts --no-audit --no-fund', {
    shell: true,
    stdio: 'inherit',
  });
  process.exit(status ?? 1);
}
