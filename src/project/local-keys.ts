import { remember, rememberWeakly } from '../collections.js';
import { mentionedKeys } from '../dotenv/document.js';
import { personalKeys } from '../dotenv/markers.js';
import { type Branch, listBranches, tipsNotMergedInto } from '../git/branches.js';
import type { Repository } from '../git/repository.js';
import type { LocalKey } from '../rules/local-key.js';
import { loadCoverage } from './coverage.js';
import { type DotenvFile, isTracked, realPath } from './dotenv-file.js';
import type { LoadedPair } from './loaded-pair.js';
import { folderOf, leavesRoot } from './paths.js';
import type { Project } from './project.js';
import { readState, type State, stateKey } from './state.js';
import { type KeyHistory, readKeyHistory, readTemplatesAt } from './template-history.js';

export interface SortOptions {
  /** Judge by the templates in this commit, not by the working tree's. */
  commit?: string;
  /** Leave out tracked env files, which are not the user's own. */
  ownOnly?: boolean;
  /** Sorting may walk the history. Keys for which this gives `false` are not worth that. */
  wanted?(key: string, file: string): boolean;
}

/** What git knows, asked for at most once and only if a key needs it. */
interface Sorting {
  project: Project;
  options: SortOptions;
  state(): State;
  branches(repository: Repository): Promise<Branch[]>;
  unmerged(repository: Repository): Promise<Set<string>>;
}

/** An env file with the templates that may document its keys. */
interface ServedFile {
  file: DotenvFile;
  /** The one that new keys belong in. */
  template: string;
  templates: readonly string[];
}

const keysOf = rememberWeakly(mentionedKeys);

/** Sorts the keys that env files have and templates lack, the same way for every command and hook. */
export async function sortLocalKeys(
  project: Project,
  pairs: readonly LoadedPair[],
  options: SortOptions = {},
): Promise<LocalKey[]> {
  const { repository } = project;
  const { commit, ownOnly } = options;
  const coverage = await loadCoverage(
    project,
    pairs.map(({ pair }) => pair),
  );
  const files = new Map<string, ServedFile>();
  for (const { pair, layers } of pairs) {
    for (const file of layers) {
      const real = realPath(project, file.path);
      if (files.has(real) || file.path === pair.template || (ownOnly && isTracked(project, file.path)))
        continue;
      files.set(real, {
        file,
        template: pair.template,
        templates: coverage.templatesForEnvFile(file.path, pair),
      });
    }
  }
  const allTemplates = [...files.values()].flatMap(({ templates }) => templates);
  const committed =
    repository && commit ? await readTemplatesAt(repository, [commit], allTemplates) : undefined;

  const stateOf = remember(readState);
  const sorting: Sorting = {
    project,
    options,
    state: () => stateOf(project),
    branches: remember(listBranches),
    unmerged: remember((each: Repository) => tipsNotMergedInto(each, 'HEAD')),
  };
  const sorted: LocalKey[][] = [];
  for (const served of files.values()) {
    const inWorkingTree = coverage.documentedBy(served.templates);
    const atCommit = committed?.(commit ?? '', served.templates).flatMap((document) => [...keysOf(document)]);
    sorted.push(await sortFile(sorting, served, atCommit ? new Set(atCommit) : inWorkingTree, inWorkingTree));
  }
  return sorted.flat();
}

async function sortFile(
  sorting: Sorting,
  { file, template, templates }: ServedFile,
  documented: ReadonlySet<string>,
  inWorkingTree: ReadonlySet<string>,
): Promise<LocalKey[]> {
  const { project, options } = sorting;
  const { repository } = project;
  const extra = [...file.document.entries.values()].filter(
    ({ key }) => !documented.has(key) && options.wanted?.(key, file.path) !== false,
  );
  if (extra.length === 0) return [];

  const personal = personalKeys(file.document);
  const keys = extra.map(
    ({ key, line }): LocalKey => ({
      key,
      file: file.path,
      line,
      template,
      kind: personal.has(key) || project.ignoresKey(key, folderOf(file.path)) ? 'personal' : 'undocumented',
      removedIn: undefined,
      neededBy: undefined,
      templateComments: new Set(),
      onlyUncommitted: inWorkingTree.has(key),
    }),
  );
  const open = keys.filter(({ kind }) => kind === 'undocumented');
  if (repository && open.length > 0) await askGit(sorting, repository, templates, open);
  return keys;
}

async function askGit(
  sorting: Sorting,
  repository: Repository,
  documenting: readonly string[],
  keys: LocalKey[],
): Promise<void> {
  const addedFrom = ({ file, key }: LocalKey): string | undefined =>
    sorting.state().added.get(stateKey(realPath(sorting.project, file), key))?.template;
  // A shared env file may have got a key from a package that only another branch has.
  const templates = [...new Set([...documenting, ...keys.flatMap((local) => addedFrom(local) ?? [])])].filter(
    (path) => !leavesRoot(path),
  );
  if (templates.length === 0) return;

  const names = new Set(keys.map(({ key }) => key));
  const [histories, having] = await Promise.all([
    repository.head
      ? readKeyHistory(repository, repository.head, templates, names)
      : new Map<string, KeyHistory>(),
    branchesHaving(repository, await sorting.branches(repository), templates),
  ]);
  for (const local of keys) {
    const history = histories.get(local.key);
    const branches = having(local.key);
    if (history) {
      local.kind = 'stale';
      local.removedIn = history.removed;
      local.templateComments = history.comments;
      local.neededBy = (await stillNeeding(sorting, repository, branches, history.removed?.time))?.name;
    } else if (branches[0]) {
      local.kind = 'other-branch';
      local.neededBy = branches[0].name;
    } else if (addedFrom(local) !== undefined && !local.onlyUncommitted) {
      local.kind = 'stale';
    }
  }
}

async function branchesHaving(
  repository: Repository,
  branches: readonly Branch[],
  templates: readonly string[],
): Promise<(key: string) => Branch[]> {
  const commits = [...new Set(branches.map(({ commit }) => commit))];
  const templatesAt = await readTemplatesAt(repository, commits, templates);
  const documentsOf = remember((commit: string) => templatesAt(commit, templates));
  return (key) =>
    branches.filter(({ commit }) => documentsOf(commit).some((document) => keysOf(document).has(key)));
}

/** A branch that went quiet before the key was removed does not count: nobody works on it. */
async function stillNeeding(
  sorting: Sorting,
  repository: Repository,
  branches: readonly Branch[],
  removedAt = Infinity,
): Promise<Branch | undefined> {
  const certain =
    branches.find((branch) => branch.isDefault) ?? branches.find((branch) => branch.time > removedAt);
  const sameSecond = branches.filter((branch) => branch.time === removedAt);
  if (certain || sameSecond.length === 0) return certain;
  const unmerged = await sorting.unmerged(repository);
  return sameSecond.find((branch) => unmerged.has(branch.commit));
}
