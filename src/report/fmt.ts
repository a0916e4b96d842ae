import type { FmtResult, FormattedFile } from '../commands/fmt/fmt.js';
import type { Line } from '../text/terminal.js';
import { count } from '../text/words.js';

const CHANGES: Record<FormattedFile['changes'][number], string> = {
  encoding: 'UTF-16 to UTF-8',
  bom: 'byte-order mark',
  'line-ends': 'line ends',
  duplicates: 'duplicates',
  spacing: 'spacing',
  order: 'order',
};

const REASONS: Record<FormattedFile['kept'][number]['reason'], string> = {
  referenced: 'a value below refers to it',
  entangled: 'its comments or the lines around it depend on it',
};

/** `fix` is the command that makes a failed check pass. */
export function fmtText({ files, refused, dryRun }: FmtResult, command: string, fix?: string): Line[] {
  const rows = files.flatMap(({ file, changes, dropped, kept }): Line[] => [
    ...(changes.length > 0 ? [`${file}: ${changes.map((change) => CHANGES[change]).join(', ')}`] : []),
    ...dropped.map(
      ({ key, line }) => `${file}:${line}: ${key}: overridden, ${dryRun ? 'would be' : 'so'} dropped`,
    ),
    ...kept.map(
      ({ key, line, reason }): Line => ({
        text: `${file}:${line}: ${key}: overridden, but kept, as ${REASONS[reason]}`,
        tone: 'warning',
      }),
    ),
  ]);
  const failures = refused.flatMap(({ message, hint }): Line[] => [
    { text: message, tone: 'error' },
    ...(hint ? [`  ${hint}`] : []),
  ]);
  return [...rows, ...failures, ...(files.length > 0 ? [summary(files, dryRun, command, fix)] : [])];
}

function summary(files: FormattedFile[], dryRun: boolean, command: string, fix: string | undefined): Line {
  const changed = files.filter(({ changes }) => changes.length > 0).length;
  if (changed === 0) return { text: `${count(files.length, 'file')} already formatted.`, tone: 'success' };
  if (fix) return { text: `${count(changed, 'file')} not formatted. To fix: ${fix}`, tone: 'error' };
  if (dryRun) return `Would format ${count(changed, 'file')}.`;
  const undo = files.some(({ dropped }) => dropped.length > 0) ? ` To undo: ${command} restore` : '';
  return { text: `Formatted ${count(changed, 'file')}.${undo}`, tone: 'success' };
}
