import type { HookResult } from '../hooks/run-hook.js';
import type { Line } from '../text/terminal.js';
import { findingLines } from './findings.js';
import { syncedPairLines } from './sync.js';

/** Nothing at all where there is nothing to say. `subfolder` is where the user typed the git command. */
export function hookText(
  { ok, hook, findings, synced, notes, command }: HookResult,
  subfolder: string,
): Line[] {
  const verdict: Line = ok
    ? { text: 'envsync: warning', tone: 'warning' }
    : { text: `envsync: ${hook === 'pre-push' ? 'push' : 'commit'} blocked`, tone: 'error' };
  const lines = [
    ...synced.flatMap((pair) =>
      syncedPairLines(pair, command).map((line, index) => (index === 0 ? signed(line) : line)),
    ),
    ...notes.map(signed),
    ...(findings.length > 0 ? [verdict, ...findingLines(findings)] : []),
  ];
  return lines.map((line) => (typeof line === 'string' ? runFromTop(line, command, subfolder) : line));
}

/** git runs hooks at the top, so that is where a suggested command works. */
function runFromTop(line: string, command: string, subfolder: string): string {
  const depth = subfolder.split('/').filter(Boolean).length;
  const at = [`: ${command} `, ': git '].map((start) => line.indexOf(start)).find((index) => index >= 0);
  if (depth === 0 || at === undefined) return line;
  return `${line.slice(0, at)}: (cd ${Array(depth).fill('..').join('/')} && ${line.slice(at + 2)})`;
}

function signed(line: Line): Line {
  return typeof line === 'string' ? `envsync: ${line}` : { ...line, text: `envsync: ${line.text}` };
}
