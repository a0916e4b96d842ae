import type { HookResult } from '../hooks/run-hook.js';
import { findingLines } from './findings.js';
import { syncedPairLines } from './sync.js';
import type { Line } from './text.js';

/** Nothing at all where there is nothing to say. */
export function hookText(
  { ok, hook, findings, synced, notes, command }: HookResult,
  fromSubfolder: boolean,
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
  return !ok && fromSubfolder
    ? [...lines, "  Paths and commands are for the repository's top folder."]
    : lines;
}

function signed(line: Line): Line {
  return typeof line === 'string' ? `envsync: ${line}` : { ...line, text: `envsync: ${line.text}` };
}
