import type { Finding, FindingsResult } from '../rules/finding.js';
import { markdownCode, markdownDocument, markdownTable, markdownText } from '../text/markdown.js';
import { count } from '../text/words.js';

export const FINDING_COLUMNS = ['Rule', 'Place', 'Problem', 'Fix'];

export function findingCells({ rule, file, line, message, hint }: Finding): string[] {
  const place = markdownCode(line === null ? file : `${file}:${line}`);
  return [markdownCode(rule), place, markdownText(message), hint.split('\n').map(markdownText).join('<br>')];
}

export function findingsMarkdown({ findings }: FindingsResult): string {
  if (findings.length === 0) return markdownDocument(['# envsync', 'No problems found.']);
  const errors = findings.filter(({ severity }) => severity === 'error');
  const warnings = findings.filter(({ severity }) => severity === 'warning');
  return markdownDocument([
    '# envsync',
    `${count(errors.length, 'error')}, ${count(warnings.length, 'warning')}.`,
    markdownTable(
      ['Severity', ...FINDING_COLUMNS],
      [...errors, ...warnings].map((finding) => [finding.severity, ...findingCells(finding)]),
    ),
  ]);
}
