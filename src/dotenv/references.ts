// `$$` and `\$` are escapes, and are matched only to be passed over.
const REFERENCE = /\$\$|\\\$|\$\{([A-Za-z_][\w.]*)|\$([A-Za-z_]\w*)/g;

/** The keys that a value names as `${KEY}`, `${KEY:-default}` or `$KEY`. */
export function referencedKeys(value: string): string[] {
  if (!value.includes('$')) return [];
  return [...new Set([...value.matchAll(REFERENCE)].flatMap((match) => match[1] ?? match[2] ?? []))];
}

/** `${my-key}` is `my` with a default to a shell, and the key `my-key` to some loaders. This gives the latter. */
export function dashedReferences(value: string): string[] {
  return [...value.matchAll(/\$\{([\w.]{1,200}-[\w.-]{1,200})[:}]/g)].flatMap((match) => match[1] ?? []);
}
