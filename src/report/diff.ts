import type { DiffResult } from '../commands/diff.js';
import { alignColumns, type Line } from '../text/terminal.js';

export function diffText({ files, keys }: DiffResult): Line[] {
  const [heading = '', ...rows] = alignColumns([
    ['KEY', ...files],
    ...keys.map(({ key, states }) => [key, ...states]),
  ]);
  const toned = rows.map(
    (text, index): Line => (keys[index]?.states.includes('absent') ? { text, tone: 'warning' } : text),
  );
  return [{ text: heading, tone: 'heading' }, ...toned];
}
