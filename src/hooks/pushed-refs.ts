import { peelToCommits } from '../git/objects.js';
import { readRef } from '../git/ordinary.js';
import { isNullId, type Repository } from '../git/repository.js';

export interface PushedRef {
  commit: string;
  /** What the remote has under that name; none if it is new, or a commit that we have not fetched. */
  remoteCommit: string | undefined;
}

/** The commits that a push sends, from git's input or from pre-commit's variables. Deletions and tags of blobs send none. */
export async function readPushedRefs(
  repository: Repository,
  remote: string,
  input: string,
): Promise<PushedRef[]> {
  // The local ref can be an expression with spaces in it, so fields count from the right.
  const lines = input
    .split(/\r?\n/)
    .filter(Boolean)
    .map((line) => line.split(' '));
  const ids = lines.map((fields) => [fields.at(-3) ?? '', fields.at(-1) ?? '']);
  const { PRE_COMMIT_TO_REF, PRE_COMMIT_FROM_REF = '', PRE_COMMIT_LOCAL_BRANCH } = process.env;
  const fromFramework = PRE_COMMIT_TO_REF || PRE_COMMIT_LOCAL_BRANCH;
  if (ids.length === 0 && fromFramework) ids.push([fromFramework, PRE_COMMIT_FROM_REF]);

  // In the usual push, both ids are those of refs that we have, so they are commits and git need not be asked.
  const tracking = lines.map((fields) =>
    readRef(repository.commonDir, `refs/remotes/${remote}/${fields.at(-2)?.replace('refs/heads/', '')}`),
  );
  const known = new Set(['', repository.head, ...tracking]);
  const names = ids.flat().map((id) => (isNullId(id) ? '' : id));
  const commits = names.every((name) => known.has(name))
    ? names.map((name) => name || undefined)
    : await peelToCommits(repository, names);
  return ids.flatMap((_, index) => {
    const commit = commits[index * 2];
    return commit ? { commit, remoteCommit: commits[index * 2 + 1] } : [];
  });
}
