import { groupBy } from '../collections.js';
import { isEnvFileName, isTemplateName } from '../contract/file-names.js';
import { type ScanProjectOptions, scanProject } from '../project/code.js';
import { listFiles, textsOnDisk } from '../project/code-files.js';
import { loadCoverage } from '../project/coverage.js';
import { realPath } from '../project/dotenv-file.js';
import type { Pair } from '../project/pairs.js';
import { folderOf, isAtOrBelow, nameOf } from '../project/paths.js';
import type { Project } from '../project/project.js';
import { type DynamicAccess, mayReach, type Read } from '../scan/facts.js';
import { libraryReading } from '../scan/library-keys.js';
import { escapeWord } from '../scan/source-tree.js';

/** Every reason to think that a key is in use. Paths are relative to the root. */
export interface KeyUsage {
  /** Weak evidence and tests included. The project's own code comes first. */
  reads: Read[];
  /** An access in the project's own code that could produce the name. One with a fixed part comes first. */
  dynamic: DynamicAccess | undefined;
  /** The well-known library or tool that reads it by itself. */
  library: string | undefined;
  /** A file, other than an env file or template, that has the name as a word. */
  mentionedIn: string | undefined;
}

export async function codeUsage(
  project: Project,
  pair: Pair,
  keys: readonly string[],
  { onProgress }: Pick<ScanProjectOptions, 'onProgress'> = {},
): Promise<Map<string, KeyUsage>> {
  if (keys.length === 0) return new Map();
  const [facts, coverage] = await Promise.all([
    scanProject(project, { pairs: [pair], keys, onProgress }),
    loadCoverage(project),
  ]);
  // Only another application's code is left out: one with a template of its own, beside neither the pair nor its env files.
  const folders = [pair.folder, ...pair.layers.map((layer) => folderOf(realPath(project, layer)))];
  const mayUse = (file: string): boolean => {
    const owner = coverage.pairOfSource(file);
    if (!owner || folders.some((folder) => isAtOrBelow(file, folder) || isAtOrBelow(folder, owner.folder)))
      return true;
    return owner.layers.some((layer) => folders.includes(folderOf(realPath(project, layer))));
  };
  const reads = groupBy(
    facts.reads.filter(({ file }) => mayUse(file)),
    ({ key }) => key,
  );
  const dynamic = facts.dynamic
    .filter(({ file, origin }) => origin === 'source' && mayUse(file))
    .sort(
      (a, b) => (b.prefix + b.suffix).length - (a.prefix + a.suffix).length || a.kind.localeCompare(b.kind),
    );
  const mentions = await findMentions(project, keys, mayUse);
  const isOwn = ({ origin }: Read): number => Number(origin === 'source');
  return new Map(
    keys.map((key) => [
      key,
      {
        reads: (reads.get(key) ?? []).sort((a, b) => isOwn(b) - isOwn(a)),
        dynamic: dynamic.find((access) => mayReach(access, key)),
        library: libraryReading(key),
        mentionedIn: mentions.get(key),
      },
    ]),
  );
}

async function findMentions(
  project: Project,
  keys: readonly string[],
  accepts: (file: string) => boolean,
): Promise<Map<string, string>> {
  const isDotenv = (file: string): boolean => isEnvFileName(nameOf(file)) || isTemplateName(nameOf(file));
  const texts = textsOnDisk(
    project,
    (await listFiles(project)).filter((path) => !isDotenv(path)),
    [],
  );
  const pattern = new RegExp(`(?<!\\w)(?:${keys.map(escapeWord).join('|')})(?!\\w)`, 'g');
  const mentions = new Map<string, string>();
  for (const file of texts.paths) {
    const found = texts.get(file)?.match(pattern);
    for (const key of found && accepts(file) ? found : []) if (!mentions.has(key)) mentions.set(key, file);
  }
  return mentions;
}
