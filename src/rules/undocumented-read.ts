import { groupBy } from '../collections.js';
import { type CodeFacts, isFirmRead, type Read } from '../scan/facts.js';
import { isPlatformKey } from '../scan/platform-keys.js';
import { count } from '../text/words.js';
import type { Finding, Severity, Wording } from './finding.js';

/** A key that one template lacks, with every place that reads it. */
export interface UndocumentedKey {
  key: string;
  template: string;
  reads: Read[];
  /** The template had it until the commits that are being judged. */
  wasDropped?: boolean;
}

/** The reads that a template has to answer for: not those of the platform's keys, nor of keys that the code sets. */
export function accountableReads({ reads, writes }: Pick<CodeFacts, 'reads' | 'writes'>): Read[] {
  const written = new Set(writes.flatMap(({ key, origin }) => (origin === 'source' ? key : [])));
  return reads.filter((read) => isFirmRead(read) && !isPlatformKey(read.key) && !written.has(read.key));
}

/** One entry for each key and template. Reads that no template covers are left out. */
export function byKeyAndTemplate(
  reads: readonly Read[],
  templateFor: (file: string) => string | undefined,
): UndocumentedKey[] {
  const groups = groupBy(reads, ({ key, file }) => `${key} ${templateFor(file)}`);
  return [...groups.values()].flatMap((some) => {
    const [first] = some;
    const template = first && templateFor(first.file);
    return first && template !== undefined ? { key: first.key, template, reads: some } : [];
  });
}

export function undocumentedReadFindings(
  keys: readonly UndocumentedKey[],
  severity: Severity,
  { display, command }: Wording,
  isCommitted = false,
): Finding[] {
  return keys.flatMap(({ key, template, reads: [first, ...others], wasDropped }) => {
    if (!first) return [];
    const elsewhere = others.length > 0 ? ` and in ${count(others.length, 'other place')}` : '';
    const message = wasDropped
      ? `${key}: removed from ${display(template)}, but still read here${elsewhere}`
      : `${key}: read here${elsewhere}, but not documented in ${display(template)}`;
    const hint = [
      `To document it${isCommitted ? ' (then commit the template)' : ''}: ${command} sync --reverse --code${isCommitted ? ` --key ${key}` : ''}`,
      'If it needs no documentation, put the comment envsync:ignore on its line.',
    ].join('\n');
    return { rule: 'undocumented', severity, key, file: first.file, line: first.line, message, hint };
  });
}
