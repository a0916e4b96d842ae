// What the rules conclude from a read, or from the place of a file.
import type { Read } from '../../scan/facts.js';

const TOOLING =
  /(?:^|\/)(?:\.[\w-]+|_*scripts?|tools?|tooling|hack|docs?|examples?|samples?|bench(?:marks?)?|seed(?:s|ers)?|migrations?|management\/commands)\/|(?:^|\/)(?:(?:gulp|grunt|rake|nox|fab)file\b[^/]*|(?:setup|seed|build)\.\w+|[^/]+\.rake|(?:vite|webpack|rollup|babel)\.config\.\w+|supabase\/config\.toml)$/i;
const DEVELOPMENT =
  /(?:^|[/._-])(?:tests?|testing|e2e|ci|dev|develop|development|devcontainer|debug|demo|hack|fixtures?)(?:$|[/._-])|(?:^|\/)examples?\//i;

/** A script, an example or a build step, which a person runs by hand and the application does not need. */
export function isTooling(path: string): boolean {
  return TOOLING.test(path);
}

export function isDevelopmentPath(path: string): boolean {
  return DEVELOPMENT.test(path);
}

/** The code takes it for granted that there is a value. */
export function needsValue(read: Read): boolean {
  return !read.hasDefault && !read.optional;
}

/** Where the code tests a key anywhere, its other reads most likely stand behind that test. */
export function firstNeedingValue(reads: readonly Read[]): Read | undefined {
  return reads.some((read) => read.optional) ? undefined : reads.find(needsValue);
}

/** The reads that fall back on a literal which is not empty. */
export function withFallback(reads: readonly Read[]): (Read & { defaultValue: string })[] {
  return reads.filter((read): read is Read & { defaultValue: string } => Boolean(read.defaultValue));
}
