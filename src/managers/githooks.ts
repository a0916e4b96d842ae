// No hook manager: envsync's scripts are versioned in `.githooks/`.
import { join } from 'node:path';
import { followLinks } from '../project/paths.js';
import { shippedScript, withoutBlock } from './block.js';
import type { Manager } from './manager.js';
import { GITHOOKS } from './names.js';
import { scriptFolder } from './script-folder.js';
import type { Site } from './site.js';

/** The lines that start a script which envsync created, as against one that it only added its block to. */
export function githooksHeader(): string {
  return withoutBlock(shippedScript('pre-commit'));
}

export function githooks(site: Site): Manager {
  const folder = join(site.repository.root, GITHOOKS);
  const active = followLinks(site.folder) === followLinks(folder);
  return {
    ...scriptFolder(site, folder, githooksHeader()),
    name: 'none',
    active,
    isCalledFor: (hook) => active && site.changes.isExecutable(join(folder, hook)),
  };
}
