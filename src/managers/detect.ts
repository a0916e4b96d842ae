import { githooks } from './githooks.js';
import { findHusky } from './husky.js';
import { findLefthook } from './lefthook.js';
import type { FindManager, Manager } from './manager.js';
import { findPreCommit } from './pre-commit.js';
import type { Site } from './site.js';

const FINDERS: readonly FindManager[] = [findHusky, findLefthook, findPreCommit];

/** The manager that git calls in this clone, else one that the project has files for, else `.githooks/`. */
export async function detectManager(site: Site): Promise<Manager> {
  const found = await Promise.all(FINDERS.map((find) => find(site)));
  const plain = githooks(site);
  const managers = [...found.filter((manager) => manager !== undefined), plain];
  return managers.find(({ active }) => active) ?? managers[0] ?? plain;
}
