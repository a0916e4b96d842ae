import { loadSoundPairs } from '../commands/check-staged.js';
import { findLeaks } from '../commands/leaks/find-leaks.js';
import { unpublishedChanges } from '../git/changes.js';
import type { Repository } from '../git/repository.js';
import { settleFindings } from '../project/findings.js';
import { sortLocalKeys } from '../project/local-keys.js';
import { findOwnSecrets } from '../project/own-secrets.js';
import type { Project } from '../project/project.js';
import type { Finding } from '../rules/finding.js';
import { localKeyFindings } from '../rules/local-key.js';
import { noticeStaleKeys } from './catch-up.js';
import type { Notices } from './notices.js';
import { protectEnvFiles } from './protect.js';
import { checkPushedCode } from './pushed-code.js';
import type { PushedRef } from './pushed-refs.js';

export async function prePush(
  project: Project,
  repository: Repository,
  refs: readonly PushedRef[],
  notices: Notices,
): Promise<Finding[]> {
  const findings = await Promise.all([
    unpublishedLeaks(project, repository, refs, notices),
    localKeys(project, repository, refs, notices),
    newReads(project, refs),
  ]);
  return settleFindings(project, findings.flat());
}

/** A rebase, a cherry-pick or `--no-verify` makes commits that pre-commit never saw. */
async function unpublishedLeaks(
  project: Project,
  repository: Repository,
  refs: readonly PushedRef[],
  notices: Notices,
): Promise<Finding[]> {
  const [sets, { files }] = await Promise.all([
    unpublishedChanges(
      repository,
      refs.map(({ commit }) => commit),
      refs.flatMap(({ remoteCommit }) => remoteCommit ?? []),
    ),
    protectEnvFiles(project, 'hook pre-push', notices),
  ]);
  return sets.length > 0
    ? findLeaks(project, repository, sets.reverse(), await findOwnSecrets(project, files))
    : [];
}

/** The env file belongs to the checked-out commit, and says nothing about any other. */
async function localKeys(
  project: Project,
  repository: Repository,
  refs: readonly PushedRef[],
  notices: Notices,
): Promise<Finding[]> {
  const { head } = repository;
  if (!head || !refs.some(({ commit }) => commit === head)) return [];
  const keys = await sortLocalKeys(project, await loadSoundPairs(project, notices.failure), {
    commit: head,
    ownOnly: true,
  });
  // Stale keys stop a push only where the settings ask for that.
  if (project.config.rules.stale === 'error') return localKeyFindings(keys, project);
  noticeStaleKeys(project, notices, keys);
  return localKeyFindings(
    keys.filter(({ kind }) => kind !== 'stale'),
    project,
  );
}

/** One ref at a time: a push of all tags would otherwise start hundreds of git processes at once. */
async function newReads(project: Project, refs: readonly PushedRef[]): Promise<Finding[]> {
  const findings: Finding[][] = [];
  for (const ref of new Map(refs.map((each) => [each.commit, each])).values())
    findings.push(await checkPushedCode(project, ref));
  return findings.flat();
}
