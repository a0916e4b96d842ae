// A search without a parser for what a change may have added. It errs on the side of too much.
import { languageOf } from './languages/index.js';
import { isPlatformKey } from './platform-keys.js';

const QUOTED = /['"`]([A-Z][A-Z\d_]{2,})['"`]|[(, ]:([A-Z][A-Z\d_]{2,})/g;
const ABOUT_SETTINGS = /env|conf|setting|schema/i;
const ON_SETTINGS_LINE = /\b[A-Z][A-Z\d_]+\b|(?<=\(['"])\w+(?=['"])/g;
/** A schema's key, a class's field, or one line of a long destructuring. */
const LISTED = /^[ \t]+(?:\w+ ){0,2}([A-Z][A-Z\d_]+)(?:[?!]?:|,|[ \t]=|\r?$)/gm;

/** Of a variable, that is, rather than of a class or an enumeration. */
const PROPERTY = /\b[a-z]\w{0,40}(?:\(\))?[?!]?\.([A-Z][A-Z\d_]+)\b/g;

function countNames(text: string): Map<string, number> {
  const names = [...text.matchAll(QUOTED)].map((match) => match[1] ?? match[2] ?? '');
  if (ABOUT_SETTINGS.test(text)) {
    for (const pattern of [LISTED, PROPERTY])
      for (const [, name = ''] of text.matchAll(pattern)) names.push(name);
    for (const line of text.split('\n')) {
      if (ABOUT_SETTINGS.test(line)) for (const [name] of line.matchAll(ON_SETTINGS_LINE)) names.push(name);
    }
  }
  const counts = new Map<string, number>();
  for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1);
  return counts;
}

/** The words that could be a variable's name, and that a source file has more often than any earlier version. */
export function newNames(text: string, earlier: readonly string[]): string[] {
  const counts = countNames(text);
  const before = counts.size > 0 ? earlier.map(countNames) : [];
  return [...counts].flatMap(([name, count]) =>
    isPlatformKey(name) || before.some((old) => (old.get(name) ?? 0) >= count) ? [] : name,
  );
}

/** `get`, for the wrapper `Settings::get`. */
export function lastWordOf(wrapper: string): string {
  return wrapper.match(/\w+/g)?.at(-1) ?? wrapper;
}

/** Whether a file names the environment, or one of the configured wrappers. */
export function touchesEnvironment(path: string, text: string, wrappers: readonly string[]): boolean {
  const language = languageOf(path, text);
  if (!language) return false;
  return language.trigger.test(text) || wrappers.some((wrapper) => text.includes(lastWordOf(wrapper)));
}
