import { existsSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { groupBy, remember } from '../collections.js';
import { readContract } from '../contract/contract.js';
import { isNamedEntry } from '../dotenv/document.js';
import { type Coverage, loadCoverage } from '../project/coverage.js';
import { readTemplate } from '../project/dotenv-file.js';
import { requireSound } from '../project/loaded-pair.js';
import {
  folderOf,
  foldersUpFrom,
  followLinks,
  inFolder,
  leavesRoot,
  relativePath,
} from '../project/paths.js';
import { openProject, type Project } from '../project/project.js';

/** What one template says of a key. */
export interface Entry {
  template: string;
  line: number;
  described: boolean;
  /** The lines that set it. A commented-out alternative is not among them. */
  activeLines: number[];
}

export interface OpenProject {
  project: Project;
  coverage: Coverage;
  entriesIn(template: string): ReadonlyMap<string, Entry>;
  openedAt: number;
}

// A change that the checks below cannot see, such as a new template in another package, shows after this.
const MAX_AGE_MS = 10_000;
// The clock that stamps files lags behind ours.
const CLOCK_SLACK_MS = 50;

const opened = new Map<string, OpenProject>();

/** The project around a file, opened again whenever something that bears on that file has changed. */
export async function projectAround(absolutePath: string, cwd: string): Promise<OpenProject> {
  const start = startingFolder(absolutePath, followLinks(cwd));
  const known = opened.get(start);
  if (known && isCurrent(known, relativePath(known.project.root, absolutePath))) return known;

  const openedAt = Date.now();
  const project = await openProject({ cwd: start });
  const entriesIn = remember((template: string) => readEntries(project, template));
  const fresh = { project, coverage: await loadCoverage(project), entriesIn, openedAt };
  opened.set(start, fresh);
  return fresh;
}

/** ESLint's own folder, unless the file lies in another repository: an editor's window may hold several. */
function startingFolder(absolutePath: string, cwd: string): string {
  const repository = repositoryAbove(dirname(absolutePath));
  if (repository !== undefined) return repository === repositoryAbove(cwd) ? cwd : repository;
  return leavesRoot(relativePath(cwd, absolutePath)) ? dirname(absolutePath) : cwd;
}

function repositoryAbove(folder: string): string | undefined {
  if (existsSync(join(folder, '.git'))) return folder;
  return dirname(folder) === folder ? undefined : repositoryAbove(dirname(folder));
}

/** A folder's own time shows that a template or a settings file was added to it, or removed. */
function isCurrent({ project, coverage, openedAt }: OpenProject, file: string): boolean {
  const exists = (path: string): boolean => existsSync(project.absolute(path));
  const isUnchanged = (path: string): boolean =>
    exists(path) && statSync(project.absolute(path)).ctimeMs < openedAt - CLOCK_SLACK_MS;
  const nearby = foldersUpFrom(folderOf(file)).flatMap((folder) => [
    folder,
    inFolder(folder, '.envignore'),
    inFolder(folder, 'package.json'),
  ]);
  const sources = [...coverage.templatesForSource(file), project.config.file ?? []].flat();
  return Date.now() - openedAt < MAX_AGE_MS && [...sources, ...nearby.filter(exists)].every(isUnchanged);
}

function readEntries(project: Project, template: string): Map<string, Entry> {
  const file = readTemplate(project, template);
  if (!file) return new Map();
  requireSound(project, file, 'template');
  const active = groupBy(file.document.nodes.filter(isNamedEntry), ({ key }) => key);
  return new Map(
    [...readContract(file.document).keys].map(([key, { line, description }]) => [
      key,
      {
        template,
        line,
        described: description !== '',
        activeLines: active.get(key)?.map((entry) => entry.line) ?? [],
      },
    ]),
  );
}
