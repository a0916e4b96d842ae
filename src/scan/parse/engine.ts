// Starting tree-sitter, and loading its grammars.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type * as TreeSitter from '@vscode/tree-sitter-wasm';

const PACKAGE = '@vscode/tree-sitter-wasm';

/** A run of the command is over before V8's costlier work pays off. */
const V8_FLAGS = [
  // Leaves the parser's code unoptimised.
  '--liftoff-only',
  // Touching new memory costs more than collecting garbage often.
  '--semi-space-growth-factor=1',
  // Keeps the optimiser from taking a core that git needs.
  '--no-turbo-inlining',
];

const require = createRequire(import.meta.url);
let engine: Promise<typeof TreeSitter> | undefined;

/** Starts the parser ahead of need, for a caller that has to wait anyway. A failure shows when a grammar is loaded. */
export function warmParser(): void {
  engine ??= start();
  engine.catch(() => undefined);
}

/** Gives a maker of parsers for a grammar. */
export async function loadLanguage(
  name: string,
): Promise<{ language: TreeSitter.Language; newParser(): TreeSitter.Parser }> {
  engine ??= start();
  const { Language, Parser } = await engine;
  const language = await Language.load(readFileSync(packaged(`tree-sitter-${name}.wasm`)));
  return { language, newParser: () => new Parser().setLanguage(language) };
}

async function start(): Promise<typeof TreeSitter> {
  // Its types do not say that it is CommonJS.
  const { default: treeSitter } = (await import('@vscode/tree-sitter-wasm')) as unknown as {
    default: typeof TreeSitter;
  };
  // Other hosts than the binary keep their settings.
  const v8 = import.meta.url.includes('/dist/chunks/') ? await import('node:v8') : undefined;
  await treeSitter.Parser.init({
    // A change of flags voids every code cache, Node's own too, so it waits until the rest is loaded.
    locateFile(file) {
      v8?.setFlagsFromString(V8_FLAGS.join(' '));
      return packaged(file);
    },
  });
  return treeSitter;
}

function packaged(file: string): string {
  return join(dirname(require.resolve(PACKAGE)), file);
}
