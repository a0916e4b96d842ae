import type { Repository } from './repository.js';
import { gitBytes, splitRecords } from './run.js';

/** The working tree's files: those that git tracks, and those that it does not ignore. */
export async function listWorkingFiles(repository: Repository): Promise<string[]> {
  const args = ['ls-files', '-z', '--cached', '--others', '--exclude-standard'];
  return [...new Set(splitRecords(await gitBytes(repository.root, args)))];
}

/** What git ignores. A folder that is ignored as a whole is one entry, ending in a slash. */
export async function listIgnoredFiles(repository: Repository): Promise<string[]> {
  const args = ['ls-files', '-z', '--others', '--ignored', '--exclude-standard', '--directory'];
  return splitRecords(await gitBytes(repository.root, args));
}
