// npm runs this for a clone, a git dependency and `npm pack`. It must print nothing to standard
// output, and some installers (pre-commit 4.6.1 and later) run it before any dependency exists.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { build, root, run } from './setup.mjs';

if (!existsSync(join(root, 'node_modules/esbuild'))) {
  const flags = ['--global=false', '--prefix', '.', '--include=dev', '--ignore-scripts', '--no-save'];
  run('npm', ['install', ...flags], { stdio: ['ignore', 2, 2] });
}
build();

// Inside someone else's hook, GIT_DIR would make husky reconfigure their repository.
const insideForeignHook = process.env.PRE_COMMIT || process.env.GIT_DIR;
if (!insideForeignHook && !process.env.CI && existsSync(join(root, '.git'))) {
  const { default: husky } = await import('husky');
  husky();
}
