import { findRepository, requireRepository } from '../git/repository.js';
import { detectManager } from '../managers/detect.js';
import { diagnoseHooks, type HookHealth, type Problem } from '../managers/diagnose.js';
import { locateEnvsync } from '../managers/locate.js';
import type { Manager, ManagerName } from '../managers/manager.js';
import { inspectSite, isInWorkingTree } from '../managers/site.js';
import type { ProjectOptions } from '../project/project.js';

export interface DoctorResult {
  version: 1;
  /** Whether every hook would run. One that is merely out of date still does. */
  ok: boolean;
  manager: ManagerName;
  /** The file through which the hooks start envsync. */
  program: string | null;
  hooks: HookHealth[];
  /** What stops all hooks alike. */
  problems: Problem[];
}

/** Tells whether each hook would really run and is up to date. Changes nothing. */
export async function doctor({ cwd = process.cwd() }: ProjectOptions = {}): Promise<DoctorResult> {
  const repository = requireRepository(await findRepository(cwd), 'doctor');
  const site = await inspectSite(repository, cwd, true);
  const manager = await detectManager(site);
  const program = locateEnvsync(site);
  const hooks = await diagnoseHooks(site, manager, cwd);
  const problems = switchesInForce(manager);
  if (!program) {
    problems.push({
      message: 'the hooks find no envsync in the project or on PATH',
      hint: "Install the project's dependencies, or put envsync on PATH.",
    });
  }
  const ok = problems.length === 0 && hooks.every(({ status }) => status !== 'off');
  const shown = program && isInWorkingTree(site, program) ? site.changes.show(program) : program;
  return { version: 1, ok, manager: manager.name, program: shown ?? null, hooks, problems };
}

function switchesInForce({ name, active }: Manager): Problem[] {
  const { ENVSYNC, HUSKY, LEFTHOOK, SKIP } = process.env;
  const switches = {
    ENVSYNC: ENVSYNC === '0',
    HUSKY: active && name === 'husky' && HUSKY === '0',
    LEFTHOOK: active && name === 'lefthook' && (LEFTHOOK === '0' || LEFTHOOK === 'false'),
    SKIP: active && name === 'pre-commit' && SKIP?.includes('envsync-'),
  };
  return Object.entries(switches)
    .filter(([, inForce]) => inForce)
    .map(([variable]) => ({
      message: `the variable ${variable} switches hooks off in this shell`,
      hint: `Run unset ${variable}.`,
    }));
}
