import { closeSync, constants, lstatSync, openSync, readdirSync, readFileSync, readSync } from 'node:fs';
import picomatch from 'picomatch';
import { errorCode } from '../errors.js';
import { listWorkingFiles } from '../git/source-files.js';
import type { SkippedFile } from '../scan/facts.js';
import { decodeSource, LARGEST_SOURCE_BYTES } from '../scan/file-kinds.js';
import type { Texts } from '../scan/source-tree.js';
import { inFolder, isPresent } from './paths.js';
import type { Project } from './project.js';

/** Texts beyond this are read again when needed, so that memory stays bounded in any repository. */
const MOST_KEPT_CHARACTERS = 96 * 1024 * 1024;
const NEVER_WALKED = /^(?:\.git|node_modules|\.?venv|__pycache__|\.env-backups)$/;
// A link is never followed, and a named pipe never waited for.
const OPEN_FLAGS = constants.O_RDONLY | (constants.O_NOFOLLOW ?? 0) | (constants.O_NONBLOCK ?? 0);

/** Every file that is not ignored. */
export async function listFiles(project: Project): Promise<string[]> {
  return project.repository ? listWorkingFiles(project.repository) : walk(project, '', []);
}

/** Reads files as they are asked for. Each one that cannot be scanned is added to `skipped`. */
export function textsOnDisk(project: Project, paths: readonly string[], skipped: SkippedFile[]): Texts {
  const buffer = Buffer.allocUnsafe(LARGEST_SOURCE_BYTES + 1);
  const kept = new Map<string, string | undefined>();
  let room = MOST_KEPT_CHARACTERS;
  const get = (file: string): string | undefined => {
    const known = kept.get(file);
    if (known !== undefined || kept.has(file)) return known;
    const content = readSource(`${project.root}/${file}`, buffer);
    if (typeof content === 'string') {
      room -= content.length;
      if (room > 0) kept.set(file, content);
      return content;
    }
    if (content) skipped.push({ file, ...content });
    kept.set(file, undefined);
    return undefined;
  };
  return { paths, get };
}

function readSource(path: string, buffer: Buffer): ReturnType<typeof decodeSource> | undefined {
  let descriptor: number | undefined;
  try {
    if (!constants.O_NOFOLLOW && lstatSync(path).isSymbolicLink()) return { reason: 'symlink' };
    descriptor = openSync(path, OPEN_FLAGS);
    return decodeSource(path, buffer.subarray(0, readSync(descriptor, buffer, 0, buffer.length, 0)));
  } catch (error) {
    // Git still lists a deleted file, and lists a submodule like one.
    if (errorCode(error) === 'ENOENT' || errorCode(error) === 'EISDIR') return undefined;
    return { reason: errorCode(error) === 'ELOOP' ? 'symlink' : 'unreadable' };
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** Outside git, the plain patterns of each `.gitignore` still count. */
function walk(project: Project, folder: string, inherited: readonly string[]): string[] {
  try {
    const entries = readdirSync(project.absolute(folder), { withFileTypes: true });
    if (folder && isPresent(project.absolute(`${folder}/.git`))) return [];
    const hasRules = entries.some((entry) => entry.name === '.gitignore' && entry.isFile());
    const globs = hasRules ? [...inherited, ...ignoredGlobs(project, folder)] : inherited;
    const isIgnored = globs.length > 0 ? picomatch([...globs], { dot: true }) : () => false;
    return entries.flatMap((entry) => {
      const path = inFolder(folder, entry.name);
      if (NEVER_WALKED.test(entry.name) || isIgnored(path)) return [];
      return entry.isDirectory() ? walk(project, path, globs) : [path];
    });
  } catch {
    return [];
  }
}

function ignoredGlobs(project: Project, folder: string): string[] {
  const lines = readFileSync(project.absolute(inFolder(folder, '.gitignore')), 'utf8').split(/[\r\n]+/);
  return lines
    .map((line) => line.trim().replace(/\/$/, ''))
    .filter((line) => /^[^#!]/.test(line))
    .map((line) => inFolder(folder, line.includes('/') ? line.replace(/^\//, '') : `**/${line}`));
}
