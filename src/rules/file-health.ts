import { groupBy } from '../collections.js';
import { type EnvDocument, isNamedEntry } from '../dotenv/document.js';
import { isUtf16 } from '../dotenv/encoding.js';
import { findSyntaxProblems } from '../dotenv/problems.js';
import { listOf, shellWord } from '../text/words.js';
import type { Finding, Wording } from './finding.js';

/** `syntax`, `encoding` and `duplicate`: what is wrong with one dotenv file by itself. */
export function fileHealthFindings(file: string, document: EnvDocument, wording: Wording): Finding[] {
  return [
    ...syntaxFindings(file, document),
    ...encodingFindings(file, document, wording),
    ...duplicateFindings(file, document),
  ];
}

function syntaxFindings(file: string, document: EnvDocument): Finding[] {
  return findSyntaxProblems(document).map(({ line, message, hint, breaking }) => ({
    rule: 'syntax',
    severity: breaking ? 'error' : 'warning',
    key: null,
    file,
    line,
    message,
    hint,
  }));
}

export function encodingFindings(
  file: string,
  document: EnvDocument,
  { command, display }: Wording,
): Finding[] {
  const finding = { rule: 'encoding', severity: 'warning', key: null, file } as const;
  if (isUtf16(document.format)) {
    const hint = `To convert it to UTF-8: ${command} fmt ${shellWord(display(file))}`;
    return [{ ...finding, line: null, message: 'saved as UTF-16, which most loaders cannot read', hint }];
  }
  if (document.format.encoding !== 'legacy') return [];
  // In a comment, such bytes do no harm.
  const garbled = [...document.entries.values()].find((entry) => entry.value.includes('\ufffd'));
  if (!garbled) return [];
  const message = `${garbled.key}: the value is not UTF-8, so most loaders will garble it`;
  return [{ ...finding, key: garbled.key, line: garbled.line, message, hint: 'Save the file as UTF-8.' }];
}

function duplicateFindings(file: string, document: EnvDocument): Finding[] {
  const entries = document.nodes.filter(isNamedEntry);
  if (entries.length === document.entries.size) return [];
  return [...groupBy(entries, (entry) => entry.key)]
    .filter(([, same]) => same.length > 1)
    .map(([key, same]) => ({
      rule: 'duplicate',
      severity: 'warning',
      key,
      file,
      line: same.at(-1)?.line ?? null,
      message: `${key}: set on lines ${listOf(
        same.map(({ line }) => String(line)),
        5,
      )}; the last one wins`,
      hint: 'Delete the lines that you do not mean.',
    }));
}
