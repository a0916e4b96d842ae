import { dirname, join } from 'node:path';
import { splitAtBlock, withBlock, withoutBlock } from './block.js';
import { findConfigFile, valueAt } from './config-file.js';
import { isDirectHook } from './direct.js';
import { keptFolder } from './kept.js';
import type { Manager } from './manager.js';
import { ALL_HOOK_NAMES, GITHOOKS, HOOK_NAMES, type HookName, RUNNER } from './names.js';
import { requireInWorkingTree } from './script-folder.js';
import type { Site } from './site.js';

const CONFIG_NAMES = ['yml', 'yaml', 'toml', 'json', 'jsonc'].flatMap((extension) =>
  ['lefthook', '.lefthook', '.config/lefthook'].map((name) => `${name}.${extension}`),
);
/** These are scripts and not commands; `templates/managers/lefthook.yml` says why. */
const GUARDS: readonly HookName[] = ['pre-commit', 'pre-push'];

export async function findLefthook(site: Site): Promise<Manager | undefined> {
  const config = findConfigFile(site, CONFIG_NAMES, 'lefthook.yml');
  if (!config) return undefined;
  const { changes } = site;
  const { addYamlValue, parseYaml, removeYamlValue } = await import('./yaml-edit.js');
  const [isYaml, isToml] = [/\.ya?ml$/.test(config.path), config.path.endsWith('.toml')];
  const entryIn = (text: string, hook: HookName): unknown => valueAt(parseYaml(text), ...entryPath(hook));
  const hasEntry = (hook: HookName): boolean =>
    isToml ? config.read().includes(tomlHeader(hook)) : entryIn(config.read(), hook) !== undefined;
  const scriptFile = (hook: HookName): string => {
    const folder = /^"?source_dir"? *[:=] *["']?([^"'#\r\n]+)/m.exec(config.read())?.[1]?.trim();
    return join(site.repository.root, folder ?? '.lefthook', hook, RUNNER);
  };

  const withEntry = (text: string | undefined, hook: HookName): string | undefined => {
    const entry = entryIn(config.template(), hook);
    if (text === undefined || !(isYaml || isToml)) return undefined;
    if (isToml) return addTomlTable(text, hook, entry);
    return parseYaml(text) === undefined ? undefined : addYamlValue(text, entryPath(hook), entry);
  };

  return {
    name: 'lefthook',
    active: ALL_HOOK_NAMES.some((hook) => isStub(site, hook)),
    files: (hook) => [...config.runner(), ...(GUARDS.includes(hook) ? [scriptFile(hook)] : [])],
    hasEntry,
    isCalledFor: (hook) => isStub(site, hook),

    async join() {
      const wanted = HOOK_NAMES.filter((hook) => !hasEntry(hook) && !wouldDisplace(site, hook));
      config.saveWithEntries(wanted.reduce(withEntry, config.read()));
      for (const hook of GUARDS.filter(hasEntry)) {
        requireInWorkingTree(site, scriptFile(hook));
        if (changes.read(scriptFile(hook))?.includes(RUNNER)) continue;
        // The closing comment keeps the line working when git checks it out with CRLF.
        const script = `#!/bin/sh\nexec sh ${GITHOOKS}/${RUNNER} ${hook} "$@" # Written by envsync.\n`;
        changes.write(scriptFile(hook), script, { executable: true });
      }
    },

    leave() {
      const withoutEntry = (text: string, hook: HookName): string =>
        removeYamlValue(text, entryPath(hook), 0);
      const text = config.read();
      config.saveWithoutEntries(isYaml ? HOOK_NAMES.reduceRight(withoutEntry, text) : withoutBlock(text));
      for (const file of GUARDS.filter((hook) => !hasEntry(hook)).map(scriptFile)) {
        requireInWorkingTree(site, file);
        changes.remove(file);
        for (const folder of [dirname(file), dirname(dirname(file))]) changes.removeFolderIfEmpty(folder);
      }
    },
  };
}

function entryPath(hook: HookName): [string, string, string] {
  return GUARDS.includes(hook) ? [hook, 'scripts', RUNNER] : [hook, 'commands', 'envsync'];
}

function isStub({ changes, folder }: Site, hook: string): boolean {
  const file = join(folder, hook);
  return changes.isExecutable(file) && Boolean(changes.read(file)?.includes('call_lefthook'));
}

/** lefthook switches off what is in the place of a hook that its configuration names, except Git LFS. */
function wouldDisplace(site: Site, hook: HookName): boolean {
  const { changes, folder } = site;
  const file = join(isDirectHook(changes, join(folder, hook)) ? keptFolder(folder) : folder, hook);
  return changes.isExecutable(file) && !/call_lefthook|^git lfs /m.test(changes.read(file) ?? '');
}

function tomlHeader(hook: HookName): string {
  const [, kind, name] = entryPath(hook);
  return `[${hook}.${kind}."${name}"]`;
}

/** Tables go last, or they would take in the keys that follow. An inline table cannot be added to. */
function addTomlTable(text: string, hook: HookName, entry: unknown): string | undefined {
  if (new RegExp(`^[ \\t]*(?:${hook}|commands|scripts) *=`, 'm').test(text)) return undefined;
  const fields = Object.entries(entry ?? {}).map(([key, value]) => `${key} = ${JSON.stringify(value)}\n`);
  const table = `${tomlHeader(hook)}\n${fields.join('')}`;
  const parts = splitAtBlock(text);
  return parts
    ? withBlock(text, parts.body + table)
    : text.replace(/([^\n])$/, '$1\n') + withBlock('', table);
}
