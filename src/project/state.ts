import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isObject } from './config.js';
import { withLock } from './lock.js';
import type { Project } from './project.js';
import { PRIVATE_FILE, PRIVATE_FOLDER, worktreeFolder } from './store.js';

/** What envsync remembers about one worktree. It holds names and checksums, never a value. */
export interface State {
  /** Whether there is a record of the keys that this clone has met. */
  recorded: boolean;
  /** `folder KEY` for each key that a template here has had. A hook adds only keys that are not in it. */
  seen: Set<string>;
  /** `folder KEY` for each key that sync added, with the checksum of the template's default. */
  added: Map<string, string>;
  /** Checksums of the commented-out keys that sync copied from a template. */
  copied: Set<string>;
  /** Advice that hooks have given, and will not repeat. */
  told: Set<string>;
}

const STATE_FILE = 'state.json';

/** By folder, not by file, so that renaming a template does not make all its keys new. */
export function stateKey(folder: string, key: string): string {
  return `${folder} ${key}`;
}

/** A missing or damaged record reads as an empty one. */
export function readState(project: Project, folder = worktreeFolder(project)): State {
  let stored: unknown;
  try {
    stored = JSON.parse(readFileSync(join(folder, STATE_FILE), 'utf8'));
  } catch {
    stored = undefined;
  }
  const fields = isObject(stored) && stored.version === 1 ? stored : {};
  const strings = (list: unknown): Set<string> => new Set(Array.isArray(list) ? list.map(String) : []);
  const added = Object.entries(isObject(fields.added) ? fields.added : {});
  return {
    recorded: fields.recorded === true,
    seen: strings(fields.seen),
    added: new Map(added.map(([key, sum]) => [key, String(sum)])),
    copied: strings(fields.copied),
    told: strings(fields.told),
  };
}

export function updateState(project: Project, update: (state: State) => void): void {
  withLock(project, () => {
    const state = readState(project);
    update(state);
    const { recorded, seen, added, copied, told } = state;
    const stored = {
      version: 1,
      recorded,
      seen: [...seen],
      added: Object.fromEntries(added),
      copied: [...copied],
      told: [...told],
    };
    writeWorktreeFile(project, STATE_FILE, `${JSON.stringify(stored)}\n`);
  });
}

/** Writes one of envsync's own small files, so that a reader never sees half of it. */
export function writeWorktreeFile(project: Project, name: string, text: string): void {
  const folder = worktreeFolder(project);
  const draft = join(folder, `${name}.${process.pid}`);
  mkdirSync(folder, { recursive: true, mode: PRIVATE_FOLDER });
  writeFileSync(draft, text, { mode: PRIVATE_FILE });
  renameSync(draft, join(folder, name));
}
