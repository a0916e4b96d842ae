import { listIgnoredFiles } from '../git/source-files.js';
import type { CodeFacts, SkippedFile } from '../scan/facts.js';
import { scanAll } from '../scan/scan-all.js';
import { isScannable } from '../scan/source-tree.js';
import { listFiles, textsOnDisk } from './code-files.js';
import { loadCoverage } from './coverage.js';
import { findPairs, type Pair } from './pairs.js';
import type { Project } from './project.js';

export interface ScanProjectOptions {
  /** The pairs that the command acts on. Only a template that a flag names makes a difference. */
  pairs?: readonly Pair[] | undefined;
  /** Further keys to treat as documented, so that weak evidence of them is collected too. */
  keys?: Iterable<string> | undefined;
  /** Also list what git ignores among the skipped files, which costs another walk. */
  listIgnored?: boolean | undefined;
  onProgress?: ((done: number, total: number) => void) | undefined;
}

/** Scans the whole working tree, wherever the current folder is, since wrappers may be anywhere. */
export async function scanProject(project: Project, options: ScanProjectOptions = {}): Promise<CodeFacts> {
  const { repository, config } = project;
  const [files, documented, ignored] = await Promise.all([
    listFiles(project),
    documentedAnywhere(project, options.pairs),
    repository && options.listIgnored ? listIgnoredFiles(repository) : [],
  ]);
  const skipped: SkippedFile[] = ignored
    .filter((file) => file.endsWith('/') || isScannable(file))
    .map((file) => ({ file, reason: 'ignored' }));
  const paths = files.filter(isScannable).filter((file) => {
    if (!project.isExcluded(file)) return true;
    skipped.push({ file, reason: 'excluded' });
    return false;
  });
  const facts = await scanAll(textsOnDisk(project, paths, skipped), {
    documented: new Set([...documented, ...(options.keys ?? [])]),
    wrappers: config.wrappers,
    onProgress: options.onProgress,
  });
  return { ...facts, skipped: skipped.sort((a, b) => (a.file < b.file ? -1 : 1)) };
}

async function documentedAnywhere(
  project: Project,
  selected: readonly Pair[] = [],
): Promise<ReadonlySet<string>> {
  const coverage = await loadCoverage(project, selected);
  const templates = [...selected, ...(await findPairs(project))].flatMap(({ folder }) =>
    coverage.templatesForSource(folder ? `${folder}/file` : 'file'),
  );
  return coverage.documentedBy([...new Set(templates)]);
}
