import type { Finding } from '../rules/finding.js';
import { type Line, printable } from '../text/terminal.js';

/** GitHub Actions annotations, one line for each finding. Paths must be relative to the repository. */
export function githubAnnotations(findings: readonly Finding[]): string {
  return findings
    .map(({ severity, rule, file, line, message, hint }) => {
      const properties = [`file=${property(file)}`, ...(line === null ? [] : [`line=${line}`])];
      const text = [message, ...hint.split('\n')].filter(Boolean).map(data).join('%0A');
      return `::${severity} ${properties.join(',')},title=envsync ${rule}::${text}\n`;
    })
    .join('');
}

/** A CI runner obeys a log line that begins with `::`, and one with `##[` or `##vso[` anywhere in it. */
export function withoutRunnerCommands(line: Line): Line {
  if (typeof line !== 'string') return { ...line, text: defuse(line.text) };
  return defuse(line);
}

/** The second `#` of such a command. */
export const RUNNER_MARK = /(?<=#)#(?=(?:vso)?\[)/gi;

function defuse(text: string): string {
  return text.replace(/^(\s*)::/, '$1\\::').replace(RUNNER_MARK, '\\#');
}

function data(text: string): string {
  return printable(text).replaceAll('%', '%25').replace(RUNNER_MARK, '\\#');
}

function property(text: string): string {
  return data(text).replaceAll(':', '%3A').replaceAll(',', '%2C');
}
