// Where core.hooksPath names a folder that is shared or versioned, envsync writes nothing there.
// It points this clone at a folder of its own, whose hooks pass every call on.
import { join, sep } from 'node:path';
import { namesIn } from '../project/paths.js';
import { type Part, setDirectHooks } from './direct.js';
import { HOOK_NAMES, type HookName, OTHER_HOOK_NAMES, RARE_HOOK_NAMES } from './names.js';
import { HOOKS_PATH, readLocalSetting, SAVED_HOOKS_PATH, type Site, setLocalSetting } from './site.js';

/** Tells the chain script which folder to pass calls on to. */
export const FORWARD_FILE = 'envsync-forward';

export async function startForwarding(site: Site, hooks: readonly HookName[]): Promise<void> {
  const { changes, forwardingFolder, setting } = site;
  const present = RARE_HOOK_NAMES.filter((hook) => changes.exists(join(site.folder, hook)));
  const wanted = new Map<string, Part>();
  for (const hook of [...HOOK_NAMES, ...OTHER_HOOK_NAMES, ...present]) wanted.set(hook, 'without');
  for (const hook of hooks) wanted.set(hook, 'with');

  // A relative setting stays relative, since git resolves it anew in each worktree.
  const target = forShell(setting?.value ?? site.folder);
  changes.write(join(forwardingFolder, FORWARD_FILE), `${target}\n`, { encoding: 'utf8' });
  setDirectHooks(site, forwardingFolder, wanted);
  if (!site.forwarding)
    await setLocalSetting(site, SAVED_HOOKS_PATH, await readLocalSetting(site, HOOKS_PATH));
  // Absolute, because `.git` is no folder in a linked worktree.
  await setLocalSetting(site, HOOKS_PATH, forShell(forwardingFolder));
}

export async function stopForwarding(site: Site): Promise<void> {
  const { changes, forwardingFolder } = site;
  if (site.forwarding)
    await setLocalSetting(site, HOOKS_PATH, await readLocalSetting(site, SAVED_HOOKS_PATH));
  await setLocalSetting(site, SAVED_HOOKS_PATH, undefined);
  setDirectHooks(site, forwardingFolder, new Map());
  changes.remove(join(forwardingFolder, FORWARD_FILE));
  changes.removeFolderIfEmpty(forwardingFolder);
  if (site.forwarding && !changes.dryRun && namesIn(forwardingFolder).length > 0) {
    changes.notes.push(`Another tool put hooks in ${changes.show(forwardingFolder)}; install them again.`);
  }
}

function forShell(path: string): string {
  return path.replaceAll(sep, '/');
}
