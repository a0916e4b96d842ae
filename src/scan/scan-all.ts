import { groupBy } from '../collections.js';
import { configReads } from './config/config-files.js';
import type { CodeFacts } from './facts.js';
import { originOf } from './file-kinds.js';
import { languageOf } from './languages/index.js';
import { type Collected, collect } from './link/collect.js';
import { providedWords } from './link/providers.js';
import { weakReads } from './weak-evidence.js';
import { byPlace } from './places.js';
import { anyWord, escapeWord, type Texts, treeOf } from './source-tree.js';
import { touchesEnvironment } from './suspects.js';
import { type ScanSettings, Workspace } from './workspace.js';

const MOST_ROUNDS = 12;

/**
 * Scans a whole tree. Parsing is the costly part, so it starts from the files that name the environment,
 * and adds those that name what these offer, until there are no more.
 */
export async function scanAll(texts: Texts, settings: ScanSettings): Promise<Omit<CodeFacts, 'skipped'>> {
  const workspace = new Workspace(treeOf(texts), settings);

  const documentedKey = settings.documented.size > 0 ? anyWord(settings.documented) : undefined;
  const seeds = texts.paths.filter((path, index) => {
    settings.onProgress?.(index, texts.paths.length);
    const text = texts.get(path) ?? '';
    if (!touchesEnvironment(path, text, settings.wrappers)) return false;
    // Vendored code can be vast, and matters only where it explains a documented key.
    return originOf(path) !== 'vendored' || documentedKey?.test(text);
  });
  await workspace.add(seeds);
  await workspace.listModules();

  const searched = new Set<string>();
  let facts: Collected;
  for (let round = 1; ; round++) {
    const program = workspace.link();
    facts = collect(program, settings.documented);
    const users = [...groupBy(program.outlines, ({ language }) => language.name)].flatMap(
      ([name, outlines]) => {
        const words = new Set(outlines.flatMap((outline) => providedWords(program, outline)));
        const fresh = [...words].filter((word) => !searched.has(`${name} ${word}`));
        for (const word of fresh) searched.add(`${name} ${word}`);
        return usersOf(texts, name, fresh);
      },
    );
    const hasUsers = await workspace.add(users);
    const hasDefinitions = await workspace.supply(program.resolver.wants);
    if (!(hasUsers || hasDefinitions) || round === MOST_ROUNDS) break;
  }

  const reads = facts.reads.concat(
    texts.paths.flatMap((path) => (languageOf(path) ? [] : configReads(path, texts.get(path) ?? ''))),
  );
  return inOrder({
    ...facts,
    reads: reads.concat(await weakReads(workspace, texts, { ...facts, reads })),
  });
}

function usersOf(texts: Texts, language: string, words: readonly string[]): string[] {
  if (words.length === 0) return [];
  const spelled = words.map((word) =>
    word.startsWith('/')
      ? `['"/]${escapeWord(word.slice(1))}(?:/index)?(?:\\.\\w+)?['"]`
      : `(?<![\\w$])${escapeWord(word)}(?![\\w$])`,
  );
  const pattern = new RegExp(spelled.join('|'));
  return texts.paths.filter(
    (path) =>
      languageOf(path)?.name === language &&
      pattern.test(texts.get(path) ?? '') &&
      originOf(path) !== 'vendored',
  );
}

/** Sorted by place, with each fact once. */
export function inOrder({ reads, writes, dynamic }: Omit<CodeFacts, 'skipped'>): Omit<CodeFacts, 'skipped'> {
  const distinct = <Fact extends CodeFacts['writes' | 'dynamic'][number]>(facts: Fact[]): Fact[] => {
    const identity = (fact: Fact): string =>
      `${fact.file}:${fact.line}:${'key' in fact ? `${fact.column} ${fact.key}` : `${fact.kind} ${fact.prefix} ${fact.suffix}`}`;
    return [...groupBy(facts, identity).values()].flatMap(([first]) => first ?? []).sort(byPlace);
  };
  return { reads: distinct(reads), writes: distinct(writes), dynamic: distinct(dynamic) };
}
