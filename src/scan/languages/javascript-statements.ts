// Guesses from indentation alone which runs of lines could be cut out of a file, and leave the rest whole.

/** A statement, or a class's member, a record's entry, a list's item or a JSX child. It starts a line. */
export interface Statement {
  start: number;
  end: number;
  indent: number;
  parent: Statement | undefined;
  children: Statement[];
}

const CLOSES = /^(?:[})\]>]|<\/|\/>)/;
const GOES_ON = /^(?:[.?:&|+*=,(`-]|(?:else|catch|finally|extends|implements)\b)/;
const ENDS_OPEN = /(?:[=&|?+(.]|=>)$/;
const DECORATOR = /^@[\w.]+(?:\(.*\))?$/;
const NESTING = /[{}()[\]`]|\/\*|\*\//g;
/** Each level may look through all that is below it. */
const DEEPEST_INDENT = 80;

/** A file, and a choice of its statements. */
export class Excerpt {
  readonly text: string;
  readonly #file: Statement;
  /** These stay with their own text. Each of their children may still go. */
  readonly #kept = new Set<Statement>();
  readonly #keptWhole = new Set<Statement>();

  constructor(text: string) {
    this.text = text;
    this.#file = statementsOf(text);
  }

  statementAt(offset: number): Statement {
    return statementAt(this.#file, offset);
  }

  /** Keeps the statement that holds an offset, and gives it. */
  keepAt(offset: number): Statement {
    return this.#keep(this.statementAt(offset));
  }

  /** Tells whether that is new. */
  keepWhole(statement: Statement): boolean {
    if (this.#keptWhole.has(statement)) return false;
    this.#keptWhole.add(this.#keep(statement));
    return true;
  }

  /** The text with spaces for the statements that are not kept. One also stays for an own line that `stays`. */
  blankOthers(stays: RegExp): string {
    const { text } = this;
    const isWhole = ({ start, end }: Statement): boolean => isSelfContained(text.slice(start, end));
    let result = '';
    const blankWithin = ({ children }: Statement): void => {
      // The guess is wrong here, so what seems to be a neighbour may be a part of it.
      if (children.some((child) => this.#kept.has(child) && !isWhole(child))) return;
      for (const child of children.filter((each) => !this.#keptWhole.has(each))) {
        if (this.#kept.has(child) || stays.test(ownText(text, child)) || !isWhole(child)) blankWithin(child);
        else result += text.slice(result.length, child.start) + ' '.repeat(child.end - child.start);
      }
    };
    blankWithin(this.#file);
    return result + text.slice(result.length);
  }

  #keep(statement: Statement): Statement {
    for (let each: Statement | undefined = statement; each; each = each.parent) this.#kept.add(each);
    return statement;
  }
}

/** The whole file, as one statement that holds the others. */
function statementsOf(text: string): Statement {
  const file: Statement = { start: 0, end: text.length, indent: -1, parent: undefined, children: [] };
  let current = file;
  let above = '';
  let aboveEnd = 0;
  let lineStart = 0;
  for (const whole of text.split('\n')) {
    const index = lineStart;
    lineStart += whole.length + 1;
    const line = whole.trim();
    if (line === '' || line.startsWith('//')) continue;
    const indent = whole.indexOf(line);
    const start = index + indent;
    const closes = CLOSES.test(line);
    const goesOn = closes || indent > DEEPEST_INDENT || continues(line, above);
    const endsFrom = closes ? indent + 1 : goesOn ? Number.POSITIVE_INFINITY : indent;
    let followsSibling = false;
    while (current.parent && current.indent >= endsFrom) {
      followsSibling = current.indent === indent;
      current.end = aboveEnd;
      current = current.parent;
    }
    if (followsSibling || (!goesOn && (current === file || opensBlock(above, line)))) {
      const child: Statement = { start, end: text.length, indent, parent: current, children: [] };
      current.children.push(child);
      current = child;
    }
    above = line;
    aboveEnd = start + line.length;
  }
  return file;
}

function continues(line: string, above: string): boolean {
  if (GOES_ON.test(line) || ENDS_OPEN.test(above.slice(-2)) || DECORATOR.test(above)) return true;
  // A brace on a line of its own belongs to the heading above it.
  return line.startsWith('{') && /[\w)]/.test(above.slice(-1));
}

function opensBlock(above: string, line: string): boolean {
  if (above.endsWith('>')) return line.startsWith('<') || line.startsWith('{');
  return above.endsWith('[') || (above.endsWith('{') && !above.endsWith('${'));
}

/** The innermost statement that holds an offset. */
function statementAt(outer: Statement, offset: number): Statement {
  const { children } = outer;
  let low = 0;
  let high = children.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((children[middle] as Statement).end <= offset) low = middle + 1;
    else high = middle;
  }
  const child = children[low];
  return child && child.start <= offset ? statementAt(child, offset) : outer;
}

/** A statement's text without that of its children. */
export function ownText(text: string, { start, end, children }: Statement): string {
  if (children.length === 0) return text.slice(start, end);
  const starts = [start, ...children.map((child) => child.end)];
  return starts.map((from, index) => text.slice(from, children[index]?.start ?? end)).join('');
}

/** Whether it closes every bracket, comment and template that it opens, and no other. */
function isSelfContained(code: string): boolean {
  let brackets = 0;
  let comments = 0;
  let backticks = 0;
  for (const token of code.match(NESTING) ?? []) {
    if (token === '`') backticks++;
    else if (token.length === 2) comments += token === '/*' ? 1 : -1;
    else brackets += token === '{' || token === '(' || token === '[' ? 1 : -1;
    if (brackets < 0 || comments < 0) return false;
  }
  return brackets === 0 && comments === 0 && backticks % 2 === 0;
}
