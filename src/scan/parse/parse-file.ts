import type { Language } from '../language.js';
import { grammarOf } from '../languages/index.js';
import { Builder } from './builder.js';
import type { Outline } from './outline.js';
import { parseSyntax } from './syntax.js';

/** The file's grammar must have been loaded. */
export function parseFile(path: string, text: string, language: Language, mayExcerpt = false): Outline {
  const excerpt = mayExcerpt ? language.excerpt?.(path, text) : undefined;
  const code = excerpt ?? language.extractCode?.(path, text) ?? text;
  const builder = new Builder(path, text, language);
  builder.outline.isExcerpt = excerpt !== undefined;
  builder.within(builder.scope, () => builder.lower(parseSyntax(grammarOf(path, language), code)));
  return builder.outline;
}
