import picomatch from 'picomatch';

export type Matcher = (text: string) => boolean;

/** Matches keys against globs such as `MY_*`. */
export function keyMatcher(globs: readonly string[]): Matcher {
  const exact = new Set(globs.filter((glob) => /^[\w.-]+$/.test(glob)));
  const patterns = globs.filter((glob) => !exact.has(glob));
  const matches = patterns.length > 0 ? picomatch(patterns, { dot: true, nonegate: true }) : undefined;
  return (key) => exact.has(key) || matches?.(key) === true;
}

/** Matches paths against globs. A glob that names a folder matches all that is in it. */
export function pathMatcher(globs: readonly string[]): Matcher {
  if (globs.length === 0) return () => false;
  const patterns = globs.map((glob) => glob.replace(/\/$/, '')).flatMap((glob) => [glob, `${glob}/**`]);
  const matches = picomatch(patterns, { dot: true, nonegate: true });
  return (path) => matches(path);
}
