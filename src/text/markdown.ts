import { printable } from './terminal.js';

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' };
// An underscore inside a word starts no emphasis, so that KEY_NAMES stay readable in the source.
const MARKUP = /[\\`*[\]|~$]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])/gu;
const BLOCK_START = /^(\d{0,9})([#+=:.)-])(?<=^[#+=:-]|\d[.)](?= |$))/;

/** Users' text as one line of Markdown that shows as it is, in a paragraph, a list or a table cell. */
export function markdownText(text: string): string {
  return printable(text.replace(/\r\n?|\n/g, ' '))
    .trim()
    .replace(MARKUP, '\\$&')
    .replace(/[&<>]/g, (character) => ENTITIES[character] ?? '')
    .replace(BLOCK_START, '$1\\$2');
}

/** Users' text in code style. Empty text stays empty. */
export function markdownCode(text: string): string {
  if (text.trim() === '') return '';
  // Nothing can be escaped between backticks, and renderers disagree about a `|` there.
  const needsEscapes = /[`|<>\\]|#\[/.test(printable(text));
  return needsEscapes ? `<code>${markdownText(text)}</code>` : `\`${printable(text)}\``;
}

/** A table, without a final newline. Cells are Markdown already: see `markdownText` and `markdownCode`. */
export function markdownTable(header: readonly string[], rows: readonly (readonly string[])[]): string {
  return [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

/** Blocks with a blank line between them. */
export function markdownDocument(blocks: readonly string[]): string {
  return `${blocks.join('\n\n')}\n`;
}
