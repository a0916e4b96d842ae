// Shared by the scripts that must work in a fresh clone. Uses nothing but Node itself.
import { spawnSync } from 'node:child_process';
import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

/** Runs a program to its end, and ends this process too if it fails. */
export function run(program, args, options = {}) {
  const shell = program === 'npm' && process.platform === 'win32';
  const { status, error } = spawnSync(program, args, { cwd: root, stdio: 'inherit', shell, ...options });
  if (error) console.error(`${program}: ${error.message}`);
  if (status !== 0) process.exit(status ?? 1);
}

/** Installs a folder's locked dependencies, unless they are there and newer than the lock file. */
export function installDependencies(folder = root) {
  const installed = join(folder, 'node_modules/.package-lock.json');
  const locked = statSync(join(folder, 'package-lock.json')).mtimeMs;
  if (existsSync(installed) && statSync(installed).mtimeMs >= locked) return;
  // Not `npm ci`: that refuses a lock file which lacks another platform's optional binary.
  run('npm', ['install', '--no-save', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund'], {
    cwd: folder,
  });
}

export function build() {
  run(process.execPath, ['scripts/build.mjs']);
}
