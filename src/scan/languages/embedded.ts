/** Blanks out all but the given ranges. Lines and columns stay, and each range ends a statement. */
function keepRanges(text: string, ranges: readonly (readonly [number, number])[]): string {
  const blank = (from: number, to?: number): string => text.slice(from, to).replace(/[^\r\n]/g, ' ');
  let kept = '';
  for (const [start, end] of ranges) {
    const gap = blank(kept.length, start);
    kept += (kept ? gap.replace(' ', ';') : gap) + text.slice(start, end);
  }
  return kept;
}

/** The stretches of code between each opener and its closer. `closerOf` also says whether it is code or a comment. */
function delimited(
  text: string,
  opener: RegExp,
  closerOf: (opened: string) => [string, boolean],
): [number, number][] {
  const ranges: [number, number][] = [];
  for (let match = opener.exec(text); match; match = opener.exec(text)) {
    const [closer, isCode] = closerOf(match[0]);
    const found = text.indexOf(closer, opener.lastIndex);
    const end = found < 0 && closer === '\n' ? text.length : found;
    if (end < 0) break;
    if (isCode) ranges.push([opener.lastIndex, end]);
    opener.lastIndex = end + closer.length;
  }
  return ranges;
}

/** The scripts of a Vue, Svelte or Astro file, and the expressions in its markup that may name a variable. */
export function componentCode(path: string, text: string): string {
  const opener =
    /^\uFEFF?\s*---|<!--|<script\b(?:[^<>"']|"[^"]{0,500}"|'[^']{0,500}'){0,500}>|\{(?=[^{}]{0,200}\.[A-Z][A-Z_]{2}[^{}]{0,200}\})/g;
  const ranges = delimited(text, opener, (opened) => {
    if (opened === '<!--') return ['-->', false];
    if (opened === '{') return ['}', true];
    return opened.startsWith('<')
      ? ['</script', !/json|template/.test(opened)]
      : ['\n---', path.endsWith('.astro')];
  });
  // Svelte's blocks, such as `{#if x}`, start with a word that is not JavaScript.
  const afterKeyword = (start: number): number =>
    start + (/^[#:@](?:else )?\w+/.exec(text.slice(start, start + 20))?.[0].length ?? 0);
  return keepRanges(
    text,
    ranges.map(([start, end]) => [afterKeyword(start), end]),
  );
}

/** The Ruby in an ERB template. In YAML, a line that is commented out has none that matters. */
export function erbCode(path: string, text: string): string {
  const opener = /\.ya?ml/.test(path) ? /<%[#%]?[=-]*|^[ \t]*#/gm : /<%[#%]?[=-]*/g;
  const ranges = delimited(text, opener, (opened) =>
    opened.startsWith('<') ? ['%>', !/^<%[#%]/.test(opened)] : ['\n', false],
  );
  return keepRanges(
    text,
    ranges.map(([start, end]) => [start, text[end - 1] === '-' ? end - 1 : end]),
  );
}

/** Laravel's `env()` calls in a Blade template, whose directives are not PHP. */
export function bladeCode(text: string): string {
  const ranges = delimited(text, /\{\{--|\{\{|\{!!|@php\b(?!\()|<\?php|@\w+ ?(?=\()/g, (opened) => {
    const closers: Record<string, string> = {
      '{{--': '--}}',
      '{{': '}}',
      '{!!': '!!}',
      '@php': '@endphp',
      '<?php': '?>',
    };
    return [closers[opened] ?? '\n', opened !== '{{--'];
  });
  return keepRanges(text, ranges);
}
