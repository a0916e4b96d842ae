import { configReads } from './config/config-files.js';
import type { CodeFacts } from './facts.js';
import { grammarOf, languageOf } from './languages/index.js';
import { collect } from './link/collect.js';
import { link } from './link/link.js';
import { ModuleIndex } from './link/modules.js';
import { parseFile } from './parse/parse-file.js';
import { loadGrammar } from './parse/syntax.js';
import { inOrder } from './scan-all.js';
import type { ScanSettings } from './workspace.js';

/** Loads what `scanText` needs for files named like these. The default covers JavaScript and TypeScript. */
export async function prepareScanner(paths: readonly string[] = ['a.ts', 'a.js']): Promise<void> {
  for (const path of paths) {
    const language = languageOf(path);
    if (language) await loadGrammar(grammarOf(path, language));
  }
}

/** Scans one file by itself, after `prepareScanner`. Wrappers in other files count only if they are named. */
export function scanText(
  path: string,
  text: string,
  { documented = new Set(), wrappers = [] }: Partial<ScanSettings> = {},
): Omit<CodeFacts, 'skipped'> {
  const language = languageOf(path);
  if (!language) return { reads: configReads(path, text), writes: [], dynamic: [] };
  const outlines = new Map([[path, parseFile(path, text, language)]]);
  return inOrder(collect(link(outlines, new ModuleIndex([path]), wrappers), documented));
}
