import type { SourceCode } from 'eslint';
import { groupBy } from '../collections.js';

export interface TableRow {
  key: string;
  line: number;
  described: boolean;
}

const HEADER = 'env variable name|description|default|comments';

/** The rows, by key, of every table with our header in the file's block comments. */
export function readCommentTables(sourceCode: SourceCode): Map<string, TableRow[]> {
  const rows = sourceCode
    .getAllComments()
    .filter(({ type, value }) => type === 'Block' && value.includes('|'))
    .flatMap(({ value, loc }) => rowsIn(value, loc?.start.line ?? 1));
  return groupBy(rows, ({ key }) => key);
}

function rowsIn(comment: string, firstLine: number): TableRow[] {
  const rows: TableRow[] = [];
  let inTable = false;
  for (const [index, text] of comment.split(/\r\n|[\r\n\u2028\u2029]/).entries()) {
    const cells = cellsOf(text);
    const [name = '', description = ''] = cells;
    const key = name.replace(/[`*\\]/g, '');
    if (cells.slice(0, 4).join('|').toLowerCase() === HEADER) inTable = true;
    else if (cells.length === 0) inTable = false;
    else if (inTable && !/^[:-]*$/.test(key))
      rows.push({ key, line: firstLine + index, described: description !== '' });
  }
  return rows;
}

/** None for a line that is no row. The closing `|` is often left out. */
function cellsOf(text: string): string[] {
  const row = text.replace(/^[\s*]+/, '');
  if (!row.startsWith('|')) return [];
  return row
    .slice(1)
    .split(/(?<!\\)\|/)
    .map((cell) => cell.trim());
}
