import { join } from 'node:path';
import { parseDocument, rawValueOf } from '../dotenv/document.js';
import { setRawValues } from '../dotenv/edit.js';
import { EnvsyncError } from '../errors.js';
import { requireSafeEnvPath } from '../project/dotenv-file.js';
import { selectPairs } from '../project/pairs.js';
import { followLinks, isAtOrBelow, isPresent, leavesRoot, relativePath } from '../project/paths.js';
import { openProject, type Project, type ProjectOptions } from '../project/project.js';
import { readRegularFile } from '../project/read-file.js';
import {
  backupsFolder,
  listSnapshots,
  type Manifest,
  readContent,
  type Snapshot,
  snapshotsOf,
  worktreeNameOf,
} from '../project/snapshots.js';
import { editDotenvFile, rewriteFile, type WriteOptions } from '../project/write.js';

export interface RestoreOptions extends ProjectOptions, WriteOptions {
  /** A snapshot's id, or the start of one. Default: the newest that differs from its file. */
  id?: string | undefined;
  /** Consider only this file's snapshots. */
  env?: string | undefined;
  /** Put back these keys alone, and leave the rest of the file. */
  keys?: readonly string[] | undefined;
}

export interface RestoredFile {
  file: string;
  /** The snapshot that was put back. */
  id: string;
  time: string;
  changed: boolean;
  /** The snapshot of what the file held until now. Restoring it undoes this. */
  undo: string | null;
  /** With `keys`, the key that was put back. */
  key: string | null;
}

export interface RestoreResult {
  version: 1;
  dryRun: boolean;
  restored: RestoredFile[];
}

interface Opened {
  id: string;
  manifest: Manifest;
  content: Buffer;
}

/** Puts back a snapshot's exact bytes, after taking one of what is there now. */
export async function restore(options: RestoreOptions = {}): Promise<RestoreResult> {
  const { dryRun = false, id, keys = [] } = options;
  const project = await openProject(options);
  const snapshots = id === undefined ? await snapshotsInScope(project, options) : [findSnapshot(project, id)];
  const restored =
    keys.length > 0
      ? keys
          .map((key) => ({ key, from: newestWithKey(project, snapshots, key) }))
          .map(({ key, from }) => putBackKey(project, from, key, dryRun))
      : (id === undefined
          ? newestChange(project, snapshots)
          : snapshots.map((snapshot) => open(project, snapshot))
        ).map((opened) => putBack(project, opened, 'restore', dryRun));
  return { version: 1, dryRun, restored };
}

export function restoreSnapshot(project: Project, id: string, command: string): void {
  putBack(project, open(project, findSnapshot(project, id)), command, false);
}

export function findSnapshot(project: Project, id: string): Snapshot {
  const [first, second] = listSnapshots(project).filter(
    (snapshot) => id !== '' && snapshot.id.startsWith(id),
  );
  if (first && !second) return first;
  throw new EnvsyncError(
    first ? `more than one snapshot starts with ${id}` : `there is no snapshot ${id}`,
    `To see them: ${project.command} restore --list`,
  );
}

/** This worktree's snapshots of the env files that a command run from here acts on, newest first. */
async function snapshotsInScope(project: Project, { env }: RestoreOptions): Promise<Snapshot[]> {
  const all = listSnapshots(project);
  const layers = new Set((await selectPairs(project, {})).flatMap((pair) => pair.layers));
  const isInScope = ({ path, role }: Manifest): boolean =>
    role === 'env' && (layers.has(path) || isAtOrBelow(path, project.here));
  const known = all.flatMap(({ manifest }) =>
    manifest?.worktreeName === worktreeNameOf(project) && isInScope(manifest) ? manifest.path : [],
  );
  const ids = all.map(({ id }) => id);
  const paths = env === undefined ? new Set([...known, ...layers]) : [project.fromUser(env)];
  const snapshots = [...paths]
    .flatMap((path) => snapshotsOf(project, path, ids))
    .sort((a, b) => (a.id < b.id ? 1 : -1));
  if (snapshots.length === 0) throw new EnvsyncError(`there is no snapshot of ${env ?? 'an env file here'}`);
  return snapshots;
}

/** The newest snapshot that differs from its file, with the others that the same command or mishap concerned. */
function newestChange(project: Project, snapshots: readonly Snapshot[]): Opened[] {
  const newest = snapshots.find((snapshot) => differs(project, open(project, snapshot)));
  if (!newest?.manifest) return [];
  const isGone = (path: string): boolean => !isPresent(project.absolute(path));
  const { run, path, command } = newest.manifest;
  const belongs = (other: Manifest): boolean =>
    isGone(path) ? isGone(other.path) : other.run === run && other.command === command;
  const byPath = new Map([[path, newest]]);
  for (const snapshot of snapshots) {
    const { manifest } = snapshot;
    if (manifest && belongs(manifest) && !byPath.has(manifest.path)) byPath.set(manifest.path, snapshot);
  }
  return [...byPath.values()]
    .map((snapshot) => open(project, snapshot))
    .filter((opened) => differs(project, opened));
}

function newestWithKey(project: Project, snapshots: readonly Snapshot[], key: string): Opened {
  let same: Opened | undefined;
  for (const snapshot of snapshots) {
    const opened = open(project, snapshot);
    const stored = parseDocument(opened.content).entries.get(key);
    if (!stored) continue;
    if (
      parseDocument(currentContent(project, opened) ?? Buffer.alloc(0)).entries.get(key)?.value !==
      stored.value
    )
      return opened;
    same ??= opened;
  }
  if (same) return same;
  throw new EnvsyncError(
    `no snapshot has a key ${key.split('=')[0]}`,
    `To see them: ${project.command} restore --list`,
  );
}

/** A damaged snapshot stops the search: quietly taking an older one would bring back the wrong values. */
function open(project: Project, snapshot: Snapshot): Opened {
  const content = readContent(project, snapshot);
  if (snapshot.manifest && content) return { id: snapshot.id, manifest: snapshot.manifest, content };
  const what = snapshot.manifest
    ? 'its content is damaged'
    : 'its manifest is damaged, or from a newer envsync';
  const stored = project.display(join(backupsFolder(project), snapshot.id, 'content'));
  throw new EnvsyncError(
    `cannot use snapshot ${snapshot.id}: ${what}`,
    `What is left of it is in ${stored}. To pick another: ${project.command} restore --list`,
  );
}

function currentContent(project: Project, { manifest: { path } }: Opened): Buffer | undefined {
  // A link whose target was cleaned away is just what a restore is for.
  return readRegularFile(followLinks(project.absolute(path)), project.display(path));
}

function differs(project: Project, opened: Opened): boolean {
  return currentContent(project, opened)?.equals(opened.content) !== true;
}

function destination(project: Project, { manifest: { path } }: Opened): string {
  if (!leavesRoot(path)) requireSafeEnvPath(project, path);
  const target = followLinks(project.absolute(path));
  return isPresent(target) ? path : relativePath(project.root, target);
}

function putBack(project: Project, opened: Opened, command: string, dryRun: boolean): RestoredFile {
  const { id, manifest, content } = opened;
  const request = {
    path: destination(project, opened),
    role: manifest.role,
    command,
    dryRun,
    keepSnapshot: true,
    newMode: manifest.mode,
  };
  const { changed, snapshot } = rewriteFile(project, request, () => ({ content }));
  return {
    file: project.display(manifest.path),
    id,
    time: manifest.time,
    changed,
    undo: snapshot,
    key: null,
  };
}

function putBackKey(project: Project, opened: Opened, key: string, dryRun: boolean): RestoredFile {
  const { id, manifest, content } = opened;
  const stored = parseDocument(content).entries.get(key);
  const request = {
    path: destination(project, opened),
    role: manifest.role,
    command: 'restore --key',
    dryRun,
    keepSnapshot: true,
  };
  const { changed, snapshot } = editDotenvFile(
    project,
    request,
    (current) =>
      stored && {
        document: setRawValues(current, new Map([[key, rawValueOf(stored)]])),
        intended: new Map([[key, stored.value]]),
      },
  );
  return { file: project.display(manifest.path), id, time: manifest.time, changed, undo: snapshot, key };
}
