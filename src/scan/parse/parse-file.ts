import type { Language } from '../language.js';
import { grammarOf } from '../languages/index.js';
import { Builder } from './builder.js';
import type { Outline } from './outline.js';
import { parseSyntax } from './syntax.js';

/** The file's grammar must have been loaded. With `excerptFor`, an excerpt for those wrappers will do. */
export function parseFile(
  path: string,
  text: string,
  language: Language,
  excerptFor?: readonly string[],
): Outline {
  const excerpt = excerptFor && language.excerpt?.(path, text, excerptFor);
  const code = excerpt ?? language.extractCode?.(path, text) ?? text;
  const builder = new Builder(path, text, language);
  if (excerpt !== undefined) builder.outline.excerptFor = excerptFor;
  const syntax = parseSyntax(grammarOf(path, language), code, excerpt !== undefined);
  builder.within(builder.scope, () => builder.lower(syntax));
  return builder.outline;
}
