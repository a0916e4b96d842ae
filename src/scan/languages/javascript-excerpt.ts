// Most files that touch the environment do so in a line or two of `process.env.KEY`. Such a file offers
// nothing to others, so the parser can be spared every block that has no such line.

const PLAIN_READ = /(?:process|import\.meta)\.env\.[A-Z_][A-Z\d_]*(?![\w$])/g;
const OPENS_BLOCK = /(?:(?<!\$)\{|\[|(?:return|=>|&&) \()\r?$/;
const SIMPLE_IMPORT = /^import [^`]{0,200} from ['"][^'"]+['"];?\r?$/;
/** A smaller block may be a table that a default comes from. */
const SMALLEST_BLOCK = 200;

/** Running totals, which must be level across a block for it to be cut out safely. */
interface Mark {
  offset: number;
  indent: number;
  reads: number;
  brackets: number;
  backticks: number;
  comments: number;
}

/** The text with such blocks blanked out, or nothing if it reaches the environment in any other way. */
export function excerptPlainReads(text: string, trigger: RegExp): string | undefined {
  if (trigger.test(text.replace(PLAIN_READ, ''))) return undefined;
  const cuts: [start: number, end: number, filler: string][] = [];
  const open: Mark[] = [];
  const now: Mark = { offset: 0, indent: 0, reads: 0, brackets: 0, backticks: 0, comments: 0 };
  for (const line of text.split('\n')) {
    now.indent = line.search(/\S/);
    while (now.indent >= 0 && (open.at(-1)?.indent ?? -1) >= now.indent) {
      const start = open.pop() as Mark;
      if (!isLevel(start, now) || !'}])'.includes(line[now.indent] ?? '')) continue;
      while ((cuts.at(-1)?.[0] ?? -1) >= start.offset) cuts.pop();
      // Parentheses may not be empty.
      cuts.push([start.offset, now.offset - 1, line[now.indent] === ')' ? '0' : '']);
    }
    if (SIMPLE_IMPORT.test(line) && !line.includes('process'))
      cuts.push([now.offset, now.offset + line.length, '']);
    else count(line, now);
    now.offset += line.length + 1;
    if (OPENS_BLOCK.test(line.slice(-10))) open.push({ ...now });
  }
  let excerpt = '';
  for (const [start, end, filler] of cuts)
    excerpt += text.slice(excerpt.length, start) + filler.padEnd(end - start);
  return excerpt + text.slice(excerpt.length);
}

function count(line: string, totals: Mark): void {
  for (const token of line.match(/[{}()[\]`]|\/\*|\*\/|\.env\./g) ?? []) {
    if (token === '.env.') totals.reads++;
    else if (token === '`') totals.backticks++;
    else if (token.length === 2) totals.comments += token === '/*' ? 1 : -1;
    else totals.brackets += '{(['.includes(token) ? 1 : -1;
  }
}

function isLevel(start: Mark, end: Mark): boolean {
  return (
    end.offset - start.offset > SMALLEST_BLOCK &&
    start.indent === end.indent &&
    start.reads === end.reads &&
    start.brackets === end.brackets &&
    start.comments === end.comments &&
    (end.backticks - start.backticks) % 2 === 0
  );
}
