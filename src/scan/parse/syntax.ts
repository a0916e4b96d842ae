import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type * as TreeSitter from '@vscode/tree-sitter-wasm';

/** A named node, copied out of tree-sitter so that its tree can be freed at once. */
export interface Syntax {
  type: string;
  field: string | undefined;
  start: number;
  end: number;
  children: Syntax[];
}

interface Grammar {
  parser: TreeSitter.Parser;
  newParser(): TreeSitter.Parser;
  /** By type id. Punctuation, keywords and what is not code have no entry. */
  types: (string | undefined)[];
  fields: (string | null)[];
}

/** Deeper subtrees move to the top level, so that no later recursion can overflow the stack. */
const DEEPEST = 150;
const NOT_CODE = /comment$|^(?:type_alias|ambient)_declaration$|^(?:jsx_)?text$/;

const require = createRequire(import.meta.url);
const grammars = new Map<string, Grammar>();
const loading = new Map<string, Promise<void>>();
let runtime: Promise<typeof TreeSitter> | undefined;

export function loadGrammar(name: string): Promise<void> {
  const loaded = loading.get(name) ?? load(name);
  loading.set(name, loaded);
  return loaded;
}

/** Starts the parser ahead of need, for a caller that has to wait anyway. A failure shows when a grammar is loaded. */
export function warmParser(): void {
  runtime ??= startRuntime();
  runtime.catch(() => undefined);
}

async function load(name: string): Promise<void> {
  runtime ??= startRuntime();
  const { Language, Parser } = await runtime;
  const file = require.resolve(`@vscode/tree-sitter-wasm/wasm/tree-sitter-${name}.wasm`);
  const language = await Language.load(readFileSync(file));
  const newParser = (): TreeSitter.Parser => new Parser().setLanguage(language);
  const types = Array.from(language.types, (type, id) =>
    language.nodeTypeIsNamed(id) && !NOT_CODE.test(type ?? '') ? type : undefined,
  );
  grammars.set(name, { parser: newParser(), newParser, types, fields: language.fields });
}

async function startRuntime(): Promise<typeof TreeSitter> {
  // Optimising the parser costs more than a run of the command gains from it. Other hosts keep their settings.
  if (import.meta.url.includes('/dist/chunks/'))
    (await import('node:v8')).setFlagsFromString('--liftoff-only');
  const treeSitter = require('@vscode/tree-sitter-wasm') as typeof TreeSitter;
  await treeSitter.Parser.init();
  return treeSitter;
}

/** The grammar must have been loaded. Text with syntax errors gives what could be understood. */
export function parseSyntax(grammarName: string, text: string, skipsBlanks = false): Syntax {
  const grammar = grammars.get(grammarName);
  if (!grammar) throw new Error(`the ${grammarName} grammar is not loaded`);
  const root: Syntax = { type: 'root', field: undefined, start: 0, end: text.length, children: [] };
  const tree = parseOrGiveUp(grammar, text, skipsBlanks ? { includedRanges: aroundBlanks(text) } : {});
  if (!tree) return root;
  const cursor = tree.walk();
  try {
    copyTree(cursor, grammar, root);
  } finally {
    cursor.delete();
    tree.delete();
  }
  return root;
}

/** The text between long runs of spaces, which the lexer would step through one by one. */
function aroundBlanks(text: string): TreeSitter.Range[] {
  const range = (startIndex: number, endIndex: number): TreeSitter.Range => ({
    startIndex,
    endIndex,
    startPosition: { row: 0, column: startIndex },
    endPosition: { row: 0, column: endIndex },
  });
  const ranges: TreeSitter.Range[] = [];
  let start = 0;
  for (const { 0: blank, index } of text.matchAll(/ {64,}/g)) {
    ranges.push(range(start, index + 1));
    start = index + blank.length;
  }
  return [...ranges, range(start, text.length)];
}

/** One file that crashes a grammar must not stop the scan, so it gets nothing and the next gets a new parser. */
function parseOrGiveUp(
  grammar: Grammar,
  text: string,
  options: TreeSitter.ParseOptions,
): TreeSitter.Tree | null {
  try {
    return grammar.parser.parse(text, null, options);
  } catch {
    grammar.parser = grammar.newParser();
    return null;
  }
}

function copyTree(cursor: TreeSitter.TreeCursor, { types, fields }: Grammar, root: Syntax): void {
  const ancestors = [root];
  if (!cursor.gotoFirstChild()) return;
  for (;;) {
    const id = cursor.nodeTypeId;
    const type = id < types.length ? types[id] : 'ERROR';
    if (type !== undefined) {
      const field = fields[cursor.currentFieldId] ?? undefined;
      const node: Syntax = { type, field, start: cursor.startIndex, end: cursor.endIndex, children: [] };
      (ancestors.length % DEEPEST === 0 ? root : ancestors.at(-1))?.children.push(node);
      if (type !== 'identifier' && cursor.gotoFirstChild()) {
        ancestors.push(node);
        continue;
      }
    }
    while (!cursor.gotoNextSibling()) {
      ancestors.pop();
      if (ancestors.length === 0) return;
      cursor.gotoParent();
    }
  }
}

export function field(node: Syntax | undefined, name: string): Syntax | undefined {
  return node?.children.find((child) => child.field === name);
}

export function fields(node: Syntax | undefined, name: string): Syntax[] {
  return node?.children.filter((child) => child.field === name) ?? [];
}

export function childOfType(node: Syntax | undefined, type: string): Syntax | undefined {
  return node?.children.find((child) => child.type === type);
}

export function childrenOfType(node: Syntax | undefined, type: string): Syntax[] {
  return node?.children.filter((child) => child.type === type) ?? [];
}
