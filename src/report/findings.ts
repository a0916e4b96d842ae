import { groupBy } from '../collections.js';
import type { Finding, FindingsResult } from '../rules/finding.js';
import type { Line } from '../text/terminal.js';
import { count } from '../text/words.js';

const MOST_KEYS = 50;

/** `path:line: message` for each finding, errors first. Each run of findings is followed by its hints, once. */
export function findingLines(findings: readonly Finding[]): Line[] {
  const lines: Line[] = [];
  for (const severity of ['error', 'warning'] as const) {
    const byRule = groupBy(
      findings.filter((finding) => finding.severity === severity),
      ({ rule }) => rule,
    );
    for (const group of byRule.values()) {
      for (const { file, line, message } of group) {
        const text = `${file}${line === null ? '' : `:${line}`}: ${message}${severity === 'warning' ? ' (warning)' : ''}`;
        lines.push({ text, tone: severity });
      }
      for (const hint of mergeHints(group)) lines.push(`  ${hint}`);
    }
  }
  return lines;
}

export function checkText({ ok, findings }: FindingsResult): Line[] {
  if (findings.length === 0) return [{ text: 'No problems found.', tone: 'success' }];
  const errors = findings.filter(({ severity }) => severity === 'error').length;
  const totals = [count(errors, 'error'), count(findings.length - errors, 'warning')].filter(
    (total) => !total.startsWith('0'),
  );
  return [...findingLines(findings), '', { text: totals.join(', '), tone: ok ? 'warning' : 'error' }];
}

/** Hints that differ only in the key at their end become one command for all the keys. */
function mergeHints(findings: readonly Finding[]): string[] {
  const keysByHint = new Map<string, Set<string>>();
  for (const { hint, key } of findings) {
    for (const line of hint.split('\n').filter(Boolean)) {
      const endsInKey = key !== null && [` ignore ${key}`, ` --key ${key}`].some((end) => line.endsWith(end));
      const start = endsInKey ? line.slice(0, -key.length - 1) : line;
      const keys = keysByHint.get(start) ?? new Set();
      keysByHint.set(start, endsInKey ? keys.add(key) : keys);
    }
  }
  return [...keysByHint].map(([start, keys]) =>
    `${start} ${[...keys].slice(0, MOST_KEYS).join(start.endsWith('--key') ? ',' : ' ')}`.trimEnd(),
  );
}
