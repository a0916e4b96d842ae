import { closeSync, constants, lstatSync, openSync, readdirSync, readFileSync, readSync } from 'node:fs';
import picomatch from 'picomatch';
import { rememberWeakly } from '../../collections.js';
import { errorCode } from '../../errors.js';
import { listTrackedFiles, listUntrackedFiles } from '../../git/source-files.js';
import { Corpus } from '../../scan/corpus.js';
import type { SkippedFile } from '../../scan/facts.js';
import { decodeSource, LARGEST_SOURCE_BYTES } from '../../scan/file-kinds.js';
import { warmParser } from '../../scan/parse/syntax.js';
import { isScannable } from '../../scan/source-tree.js';
import { inFolder, isPresent } from '../paths.js';
import type { Project } from '../project.js';

const NEVER_WALKED = /^(?:\.git|node_modules|\.?venv|__pycache__|\.env-backups)$/;
// A link is never followed, and a named pipe never waited for.
const OPEN_FLAGS = constants.O_RDONLY | (constants.O_NOFOLLOW ?? 0) | (constants.O_NONBLOCK ?? 0);

interface Sources {
  /** Every file that is not ignored. */
  files: string[];
  /** Those of them that the scanner looks at. */
  corpus: Corpus;
}

export const sourcesOf: (project: Project) => Promise<Sources> = rememberWeakly(openSources);

export async function listFiles(project: Project): Promise<string[]> {
  return (await sourcesOf(project)).files;
}

async function openSources(project: Project): Promise<Sources> {
  const { repository } = project;
  const corpus = new Corpus();
  const buffer = Buffer.allocUnsafe(LARGEST_SOURCE_BYTES + 1);
  const take = (files: string[]): string[] => {
    for (const file of files.filter(isScannable)) {
      const outcome = project.isExcluded(file) ? 'excluded' : readInto(buffer, `${project.root}/${file}`);
      if (typeof outcome === 'number') corpus.add(file, buffer, outcome);
      else if (outcome) corpus.skip(file, outcome);
    }
    return files;
  };
  // The tracked files are read while git still walks the tree for the others.
  const lists = repository
    ? [listTrackedFiles(repository), listUntrackedFiles(repository)]
    : [Promise.resolve(walk(project, '', []))];
  setImmediate(warmParser);
  const files = (await Promise.all(lists.map((list) => list.then(take)))).flat();
  return { files, corpus };
}

/** Reads any file of the working tree as it is asked for. What the scanner would skip gives no text. */
export function textReader(project: Project): (file: string) => string | undefined {
  const buffer = Buffer.allocUnsafe(LARGEST_SOURCE_BYTES + 1);
  return (file) => {
    const outcome = readInto(buffer, `${project.root}/${file}`);
    const content = typeof outcome === 'number' && decodeSource(file, buffer.subarray(0, outcome));
    return typeof content === 'string' ? content : undefined;
  };
}

/** Gives the number of bytes read, or why the file is skipped, or nothing where there is no file. */
function readInto(buffer: Buffer, path: string): number | SkippedFile['reason'] | undefined {
  let descriptor: number | undefined;
  try {
    if (!constants.O_NOFOLLOW && lstatSync(path).isSymbolicLink()) return 'symlink';
    descriptor = openSync(path, OPEN_FLAGS);
    return readSync(descriptor, buffer, 0, buffer.length, 0);
  } catch (error) {
    // Git still lists a deleted file, and lists a submodule like one.
    if (errorCode(error) === 'ENOENT' || errorCode(error) === 'EISDIR') return undefined;
    return errorCode(error) === 'ELOOP' ? 'symlink' : 'unreadable';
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
