import type { Repository } from './repository.js';
import { gitText, splitRecords } from './run.js';

export interface Branch {
  /** As people type it: `main`, `origin/feature`. */
  name: string;
  commit: string;
  /** When its newest commit was made, in seconds since 1970. */
  time: number;
  isRemote: boolean;
  isDefault: boolean;
}

/** Local and remote-tracking branches. The default is `origin/HEAD`, else `main`, else `master`. */
export async function listBranches(repository: Repository): Promise<Branch[]> {
  const format = '--format=%(refname) %(objectname) %(committerdate:unix) %(symref)';
  const output = await gitText(repository.root, ['for-each-ref', format, 'refs/heads', 'refs/remotes']);
  const rows = splitRecords(output, '\n').map((row) => row.split(' '));
  const targetOf = new Map(rows.map(([ref, , , target]) => [ref, target]));
  const defaultRef =
    targetOf.get('refs/remotes/origin/HEAD') ||
    ['refs/heads/main', 'refs/heads/master', 'refs/remotes/origin/main', 'refs/remotes/origin/master'].find(
      (ref) => targetOf.has(ref),
    );
  return rows
    .filter(([, , , target]) => !target)
    .map(([ref = '', commit = '', time]) => ({
      name: ref.replace(/^refs\/(?:heads|remotes)\//, ''),
      commit,
      time: Number(time),
      isRemote: ref.startsWith('refs/remotes/'),
      isDefault: ref === defaultRef,
    }));
}

/** The tips of the branches that hold commits which `commit` lacks. */
export async function tipsNotMergedInto(repository: Repository, commit: string): Promise<Set<string>> {
  const args = [
    'for-each-ref',
    '--format=%(objectname)',
    `--no-merged=${commit}`,
    'refs/heads',
    'refs/remotes',
  ];
  return new Set(splitRecords(await gitText(repository.root, args), '\n'));
}
