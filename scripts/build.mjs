// Installs what is missing, and builds. With --if-changed, it does nothing when dist/ is up to date.
import { spawnSync } from 'node:child_process';
import { isBuilt, sourceDigest, writeStamp } from './build-stamp.mjs';

if (!process.argv.includes('--if-changed') || !isBuilt()) {
  const digest = sourceDigest();
  // While npm installs, it runs this script itself, and has already put the packages in place.
  const setup = process.env.npm_lifecycle_event === 'prepare' ? [] : [['scripts/setup.mjs']];
  for (const args of [...setup, ['--import', 'tsx', 'scripts/build.ts']]) {
    const { status } = spawnSync(process.execPath, args, { stdio: ['ignore', 2, 2] });
    if (status !== 0) process.exit(status ?? 1);
  }
  writeStamp(digest);
}
