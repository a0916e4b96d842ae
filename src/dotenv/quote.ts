import dotenv from 'dotenv';

const NEEDS_NO_QUOTES = /^[\w@%+=:,./-]*$/;

/**
 * Spells a value so that dotenv reads it back unchanged, whatever surrounds the line.
 * Gives `undefined` for the few values that dotenv has no spelling for.
 */
export function quoteValue(value: string): string | undefined {
  if (NEEDS_NO_QUOTES.test(value)) return value;
  const escaped = `"${value.replaceAll('\r', '\\r').replaceAll('\n', '\\n')}"`;
  // Single quotes stop shells, compose and most loaders from expanding `$` and backslashes.
  const preferred = /[$`\\"]/.test(value) ? [`'${value}'`, escaped] : [escaped, `'${value}'`];
  return [...preferred, `\`${value}\``, value].find((spelling) => readsBack(spelling, value));
}

function readsBack(spelling: string, value: string): boolean {
  // A later line that ends in a quote would close a spelling that leaves its own open.
  return ['"', "'", '`'].every((quote) => {
    const parsed = dotenv.parse(`K=${spelling}\nNEXT=x${quote}\n`, { fast: true });
    return parsed.K === value && parsed.NEXT === `x${quote}` && Object.keys(parsed).length === 2;
  });
}
