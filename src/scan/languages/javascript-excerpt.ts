// Most files that touch the environment do so in a line or two of `process.env.KEY` or `wrapper('KEY')`.
// Such a file offers nothing to others, so the parser can be spared all that those lines do not need.

const PLAIN_READ = /(?:process|import\.meta)\.env\.[A-Z_][A-Z\d_]*(?![\w$])/g;
const LITERAL_ARGUMENTS = /\((?:\s*(?:'[^'\\\n]*'|"[^"\\\n]*"|\d+|true|false),?){1,4}\s*\)/;
const NAMING = /^(?:import \{[\w\s,$]*\}|(?:export )?(?:const|let|function) [\w$]+)/gm;
const VARIABLE = /(?:const|let|var) ([\w$]+).*/g;
const FAILS = /^\s*(?:throw\b|process\.exit\()/;
const OPENS_BLOCK = /(?:(?<!\$)\{|\[|(?:return|=>|&&) \()\r?$/;
const SIMPLE_IMPORT = /^import [^`]{0,200} from ['"][^'"]+['"];?\r?$/;
const STATEMENT_START = /\n(?=[\w$@/])/;
const DECLARATION =
  /^(?:export )?(?:(?:(?:async )?function|class|interface) ([\w$]+)|const ([\w$]+)[^,\n]*(?:\(.*=> )?[{([]\r?\n)/;
/** A smaller block may be a table that a default comes from. */
const SMALLEST_BLOCK = 200;
const MOST_VARIABLES = 200;

/** Running totals, which must be level across a piece for it to be cut out safely. */
interface Nesting {
  brackets: number;
  backticks: number;
  comments: number;
}

interface Mark extends Nesting {
  offset: number;
  indent: number;
  reads: number;
}

/** The text with the rest blanked out, or nothing if it reaches the environment in any other way. */
export function excerptPlainReads(
  text: string,
  trigger: RegExp,
  wrappers: readonly string[],
): string | undefined {
  if (trigger.test(text.replace(PLAIN_READ, ''))) return undefined;
  const wrapper = wrappers.length > 0 ? anyName(wrappers) : '';
  if (wrapper && isUsedFreely(text, wrapper)) return undefined;
  const direct = new RegExp(wrapper ? `\\.env\\.|${wrapper}` : '\\.env\\.');
  // What is done with a read's variable tells whether the key is optional.
  const variables = [...text.matchAll(VARIABLE)].flatMap(([line, name = '']) =>
    direct.test(line) ? name : [],
  );
  if (variables.length > MOST_VARIABLES) return undefined;
  const read = variables.length > 0 ? new RegExp(`${direct.source}|${anyName(variables)}`) : direct;
  return withoutBlocks(withoutDeclarations(text, read), read);
}

function anyName(names: readonly string[]): string {
  return `(?<![\\w$])(?:${names.join('|').replaceAll('$', '\\$')})(?![\\w$])`;
}

/** Whether it is anything but imported under its own name, called with literals, or declared anew. */
function isUsedFreely(text: string, wrapper: string): boolean {
  const rest = text.replace(NAMING, (naming) => (/\sas\s/.test(naming) ? naming : ''));
  return new RegExp(`${wrapper}(?!${LITERAL_ARGUMENTS.source})`).test(rest);
}

/** Blanks out the top-level declarations that hold no read, and that nothing which stays refers to. */
function withoutDeclarations(text: string, read: RegExp): string {
  const statements = text.split(STATEMENT_START);
  const spare = new Map<string, number>();
  const needed: string[] = [];
  for (const [index, statement] of statements.entries()) {
    const match = statements[index - 1]?.startsWith('@') ? null : DECLARATION.exec(statement.slice(0, 300));
    const name = match?.[1] ?? match?.[2];
    if (name && !spare.has(name) && !read.test(statement) && isWhole(statement)) spare.set(name, index);
    else needed.push(statement);
  }
  // The list grows while it is walked.
  for (const statement of needed) {
    for (const word of (spare.size > 0 && statement.match(/[\w$]+/g)) || []) {
      const index = spare.get(word);
      if (index !== undefined && spare.delete(word)) needed.push(statements[index] ?? '');
    }
  }
  for (const index of spare.values()) statements[index] = ' '.repeat(statements[index]?.length ?? 0);
  return statements.join('\n');
}

function isWhole(statement: string): boolean {
  const totals: Nesting = { brackets: 0, backticks: 0, comments: 0 };
  count(statement, totals);
  const isClosed = totals.brackets === 0 && totals.comments === 0 && totals.backticks % 2 === 0;
  return isClosed && /\n[})\]]+;?$/.test(statement.trimEnd().slice(-10));
}

/** Blanks out the imports and the insides of the large blocks that hold no read. */
function withoutBlocks(text: string, read: RegExp): string {
  const cuts: [start: number, end: number, filler: string][] = [];
  const open: Mark[] = [];
  const now: Mark = { offset: 0, indent: 0, reads: 0, brackets: 0, backticks: 0, comments: 0 };
  for (const line of text.split('\n')) {
    now.indent = line.length - line.trimStart().length;
    if (now.indent === line.length) {
      now.offset += line.length + 1;
      continue;
    }
    while ((open.at(-1)?.indent ?? -1) >= now.indent) {
      const start = open.pop() as Mark;
      if (!isLevel(start, now) || !'}])'.includes(line[now.indent] ?? '')) continue;
      while ((cuts.at(-1)?.[0] ?? -1) >= start.offset) cuts.pop();
      // Parentheses may not be empty.
      cuts.push([start.offset, now.offset - 1, line[now.indent] === ')' ? '0' : '']);
    }
    const hasRead = read.test(line);
    if (hasRead) now.reads++;
    // A block that fails shows that what its condition tests is required, so it stays.
    else if (FAILS.test(line)) open.pop();
    if (SIMPLE_IMPORT.test(line) && !hasRead && !line.includes('process'))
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

function count(code: string, totals: Nesting): void {
  for (const token of code.match(/[{}()[\]`]|\/\*|\*\//g) ?? []) {
    if (token === '`') totals.backticks++;
    else if (token.length === 2) totals.comments += token === '/*' ? 1 : -1;
    else totals.brackets += token === '{' || token === '(' || token === '[' ? 1 : -1;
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
