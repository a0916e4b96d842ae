import { EnvsyncError } from '../errors.js';
import type { Repository } from './repository.js';
import { type GitOutput, gitBytes, runGit, splitRecords } from './run.js';

export async function listTrackedFiles(repository: Repository): Promise<string[]> {
  // A file in conflict is listed once for each side.
  return [...new Set(splitRecords(await gitBytes(repository.root, ['ls-files', '-z'])))];
}

/** The files that git neither tracks nor ignores. */
export async function listUntrackedFiles(repository: Repository): Promise<string[]> {
  return splitRecords(await gitBytes(repository.root, ['ls-files', '-z', '--others', '--exclude-standard']));
}

/** What git ignores. A folder that is ignored as a whole is one entry, ending in a slash. */
export async function listIgnoredFiles(repository: Repository): Promise<string[]> {
  const args = ['ls-files', '-z', '--others', '--ignored', '--exclude-standard', '--directory'];
  return splitRecords(await gitBytes(repository.root, args));
}

/** The regular files of a commit. */
export async function listCommittedFiles(repository: Repository, commit: string): Promise<string[]> {
  const records = splitRecords(
    await gitBytes(repository.root, ['ls-tree', '-r', '-z', '--full-tree', commit]),
  );
  return records.flatMap((record) =>
    record.startsWith('100') ? record.slice(record.indexOf('\t') + 1) : [],
  );
}

/** The files of a commit that match an extended regular expression. `globs` narrow the search. */
export async function searchCommit(
  repository: Repository,
  commit: string,
  pattern: string,
  globs: readonly string[],
): Promise<string[]> {
  const search = (dialect: string): Promise<GitOutput> =>
    runGit(
      repository.root,
      [
        'grep',
        '-l',
        '-z',
        '--text',
        '--no-color',
        '--no-textconv',
        '--no-recurse-submodules',
        dialect,
        '-f',
        '-',
        commit,
        '--',
        ...globs,
      ],
      `${pattern}\n`,
    );
  // Perl's dialect is several times faster, but not every git is built with it.
  const quick = await search('--perl-regexp');
  const { exitCode, stdout, stderr } = quick.exitCode > 1 ? await search('--extended-regexp') : quick;
  if (exitCode > 1) throw new EnvsyncError(`git grep failed: ${stderr.trim().split('\n')[0]}`);
  return splitRecords(stdout).map((record) => record.slice(commit.length + 1));
}

export async function mergeBase(
  repository: Repository,
  one: string,
  other: string,
): Promise<string | undefined> {
  const { exitCode, stdout } = await runGit(repository.root, ['merge-base', one, other]);
  return exitCode === 0 ? stdout.toString().trim() : undefined;
}

export async function pathsChangedBetween(
  repository: Repository,
  from: string,
  to: string,
): Promise<string[]> {
  return splitRecords(
    await gitBytes(repository.root, ['diff-tree', '-r', '-z', '--name-only', '--no-renames', from, to]),
  );
}
