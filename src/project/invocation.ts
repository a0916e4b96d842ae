import { existsSync } from 'node:fs';
import { delimiter, dirname, join, sep } from 'node:path';
import { shellWord } from '../text/words.js';
import { packageFile } from './package-files.js';
import { leavesRoot, relativePath } from './paths.js';

const LOCAL_BINARY = 'node_modules/.bin/envsync';

/** How to type envsync so that it runs from `cwd`. Never `npx` where that would go to the registry. */
export function commandHere(cwd = process.cwd()): string {
  if (isInstalledAbove(cwd)) return 'npx envsync';
  if (process.versions.pnp) return 'yarn envsync';

  const binary = packageFile('dist', 'cli.cjs');
  const owner = binary.split(`${sep}node_modules${sep}`)[0] ?? binary;
  if (!leavesRoot(relativePath(cwd, owner)) && existsSync(join(owner, LOCAL_BINARY))) {
    return shellWord(relativePath(cwd, join(owner, LOCAL_BINARY)));
  }
  // pre-commit and package managers put folders on PATH that the user's own shell lacks.
  const borrowed = /node_modules|node_env|[\\/](?:pre-commit|prek)[\\/]/;
  const searched = (process.env.PATH ?? '')
    .split(delimiter)
    .filter((folder) => folder && !borrowed.test(folder));
  return searched.some((folder) => existsSync(join(folder, 'envsync')))
    ? 'envsync'
    : `node ${shellWord(binary)}`;
}

function isInstalledAbove(folder: string): boolean {
  return (
    existsSync(join(folder, LOCAL_BINARY)) ||
    (dirname(folder) !== folder && isInstalledAbove(dirname(folder)))
  );
}
