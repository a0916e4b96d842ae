import type { SyncedPair } from '../commands/sync/result.js';
import { describeCause, EnvsyncError, errorCode } from '../errors.js';
import type { Repository } from '../git/repository.js';
import { HOOK_NAMES } from '../managers/names.js';
import { openProject, type Project, type ProjectOptions } from '../project/project.js';
import { Notices } from '../project/watch/notices.js';
import { hasUnseenKeys } from '../project/watch/record.js';
import type { Finding, FindingsResult } from '../rules/finding.js';
import { closestWord } from '../text/spelling.js';
import { afterChange, describeMove } from './after-change.js';
import { seedWorktree } from './new-worktree.js';
import { preCommit } from './pre-commit.js';
import { prePush } from './pre-push.js';
import { readPushedRefs } from './pushed-refs.js';

/** `sync` stands for any of the post hooks, under managers that do not say which one is running. */
const NAMES: readonly string[] = [...HOOK_NAMES, 'sync'];

export interface HookOptions extends ProjectOptions {
  name: string;
  /** git's arguments to the hook. */
  args: readonly string[];
  /** Reads pre-push's input. */
  readInput(): string;
}

export interface HookResult extends FindingsResult {
  hook: string;
  synced: SyncedPair[];
  notes: string[];
  /** How to type envsync in this project. */
  command: string;
}

/** Runs one hook. Only a finding fails it: what stops envsync itself becomes a note, and git goes on. */
export async function runHook(options: HookOptions): Promise<HookResult> {
  const { name } = options;
  if (!NAMES.includes(name)) {
    const meant = closestWord(name, NAMES);
    throw new EnvsyncError(
      `unknown hook ${name}`,
      meant ? `Did you mean ${meant}?` : `Use one of ${NAMES.join(', ')}.`,
    );
  }
  const result: HookResult = {
    version: 1,
    ok: true,
    findings: [],
    hook: name,
    synced: [],
    notes: [],
    command: 'envsync',
  };
  if (process.env.ENVSYNC === '0') return result;
  try {
    const project = await openProject(options, true);
    result.command = project.command;
    if (project.repository) await dispatch(project, project.repository, options, result);
  } catch (error) {
    if (!(error instanceof EnvsyncError) && !errorCode(error)) throw error;
    result.notes.push(`${name} could not finish: ${describeCause(error)}`);
  }
  return { ...result, ok: !result.findings.some(({ severity }: Finding) => severity === 'error') };
}

async function dispatch(
  project: Project,
  repository: Repository,
  { name, args, readInput }: HookOptions,
  result: HookResult,
): Promise<void> {
  const move = name.startsWith('pre-') ? undefined : await describeMove(repository, name, args);
  if (move?.isPartial) return;
  if (move?.isFirstCheckout) result.notes.push(...(await seedWorktree(project, repository)));

  const notices = new Notices(project);
  try {
    if (project.configProblem)
      notices.sayOnce(`${project.configProblem.message}, so the hooks use the default settings`);
    if (move) {
      // Copied files can change which pairs there are.
      const current = move.isFirstCheckout ? await openProject({ cwd: project.cwd }, true) : project;
      result.synced = await afterChange(current, repository, name, move.from, notices);
    } else if (name === 'pre-commit') {
      result.findings = await preCommit(project, notices);
    } else {
      const refs = await readPushedRefs(repository, readInput());
      if (refs.length > 0) result.findings = await prePush(project, repository, refs, notices);
      // `reset --hard` runs no hook, so this may be the first since.
      const isBehind = notices.state.recorded && (await hasUnseenKeys(project, notices.state));
      if (isBehind) result.synced = await afterChange(project, repository, name, 'HEAD', notices);
    }
    notices.save();
  } finally {
    result.notes.push(...notices.lines);
  }
}
