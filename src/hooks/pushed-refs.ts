import { peelToCommits } from '../git/objects.js';
import { isNullId, type Repository } from '../git/repository.js';

export interface PushedRef {
  commit: string;
  /** What the remote has under that name; none if it is new, or a commit that we have not fetched. */
  remoteCommit: string | undefined;
}

/** The commits that a push sends, from git's input or from pre-commit's variables. Deletions and tags of blobs send none. */
export async function readPushedRefs(repository: Repository, input: string): Promise<PushedRef[]> {
  // The local ref can be an expression with spaces in it, so fields count from the right.
  const lines = input
    .split(/\r?\n/)
    .filter(Boolean)
    .map((line) => line.split(' '));
  const ids = lines.map((fields) => [fields.at(-3) ?? '', fields.at(-1) ?? '']);
  const { PRE_COMMIT_TO_REF, PRE_COMMIT_FROM_REF = '', PRE_COMMIT_LOCAL_BRANCH } = process.env;
  const fromFramework = PRE_COMMIT_TO_REF || PRE_COMMIT_LOCAL_BRANCH;
  if (ids.length === 0 && fromFramework) ids.push([fromFramework, PRE_COMMIT_FROM_REF]);

  const commits = await peelToCommits(
    repository,
    ids.flat().map((id) => (isNullId(id) ? '' : id)),
  );
  return ids.flatMap((_, index) => {
    const commit = commits[index * 2];
    return commit ? { commit, remoteCommit: commits[index * 2 + 1] } : [];
  });
}
