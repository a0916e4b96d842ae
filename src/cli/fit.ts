import { type Line, wrap } from '../text/terminal.js';

const HANGING_INDENT = '    ';
// A row of a table, or a command that must stay on one line to be pasted.
const KEEP_WHOLE = /\S {2,}\S|(?:^\s*|: )\(?(?:git|cd|envsync|npx|yarn|node|cat|\S+\/envsync) /;

/** Breaks a line between words to fit a terminal. The terminal itself would break it inside one. */
export function fitTo(width: number, line: Line): Line[] {
  const text = typeof line === 'string' ? line : line.text;
  if (text.length <= width || KEEP_WHOLE.test(text)) return [line];
  const indent = text.slice(0, text.length - text.trimStart().length);
  const parts = wrap(text.trimStart(), width - indent.length - HANGING_INDENT.length);
  return parts
    .map((part, index) => indent + (index > 0 ? HANGING_INDENT : '') + part)
    .map((part) => (typeof line === 'string' ? part : { ...line, text: part }));
}
