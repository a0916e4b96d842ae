/** A word, a quoted text or a call such as `enum(a, b)`, with its label where it is `label=…`. */
export interface Argument {
  label: string | undefined;
  text: string;
  quoted?: boolean;
  /** Present where the word is followed by brackets. */
  args: Argument[] | undefined;
}

/** `@name`, `@name=value` or `@name(a, b)`; the value is the only argument. */
export interface Annotation {
  name: string;
  args: Argument[];
  /** The arguments as written. */
  source: string;
  /** Why the arguments could not be read. */
  fault: string | undefined;
}

export interface AnnotationLine {
  annotations: Annotation[];
  /** Ordinary words that follow them. */
  prose: string;
}

/** A fault in an annotation's arguments. It becomes a problem of the contract, with its line. */
export class AnnotationFault {
  readonly message: string;
  readonly hint: string | undefined;

  constructor(message: string, hint?: string) {
    this.message = message;
    this.hint = hint;
  }
}

// `@types/node` and `@example.com` are not annotations.
const NAME = /@([A-Za-z][\w-]*)(?=[\s=(:,;@]|\.?$)/y;
const ASSIGN = /\s*=(?:\s+(?![\s@#]))?/y;
const GAP = /[\s,;]*/y;
const SPACE = /\s*/y;
const LABEL = /([A-Za-z_][\w-]*)\s*=\s*/y;
const CALL = /([A-Za-z_][\w-]*)(?:\(|(?<=enum|array|string|int|number|forEnv) \()/y;
const WORD = /\S*/y;
const TEXT_WORD = /\s*(?![@#])\S+/y;
// Word processors and chat programs curl quotes.
const QUOTE = /["'`“‘]/;
const CURLED: Record<string, string> = { '“': '”', '‘': '’' };
const DEEPEST_CALL = 8;

/** After a space or a colon instead of `=`, as zenv and JSDoc write them: what may be the argument. */
const SPACED_ARGUMENT = new Map<string, RegExp | 'text'>([
  ['generate', /:?\s*(?=[\d(-]\S)|:?\s*(?=\d)/y],
  ['type', /:?\s+(?=[A-Za-z])|:/y],
  ['renamedFrom', /:?\s+(?=\w)|:/y],
  ['requiredIf', /:?\s+(?=[A-Z_][A-Z\d_]*(?:\s*$|\s+[@#]))/y],
  ['prompt', 'text'],
  ['example', 'text'],
  ['deprecated', 'text'],
]);
const SPACED_FLAG = /(?::\s*|\s+)(?=(?:true|false|infer)(?:\s*$|\s+[@#]))/iy;
const SPACED_CALL = /\s+(?=\()/y;
const CALLS = new Set(['requiredIf', 'requiredUnless', 'equals', 'mode', 'generate', 'renamedFrom']);

class Reader {
  readonly text: string;
  at = 0;

  constructor(text: string) {
    this.text = text;
  }

  get next(): string {
    return this.text.charAt(this.at);
  }

  take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.text);
    if (match) this.at = pattern.lastIndex;
    return match;
  }
}

/** Reads the text of a comment, after its `#`. Annotations count only at its start. */
export function readAnnotations(comment: string): AnnotationLine {
  const reader = new Reader(comment);
  const annotations: Annotation[] = [];
  for (let match = reader.take(NAME); match; match = reader.take(NAME)) {
    const name = match[1] ?? '';
    const start = reader.at;
    try {
      const args = readArguments(reader, name);
      const source = comment.slice(start, reader.at).replace(/^[\s=:]+/, '');
      annotations.push({ name, args, source, fault: undefined });
    } catch (error) {
      if (!(error instanceof AnnotationFault)) throw error;
      annotations.push({ name, args: [], source: '', fault: error.message });
      return { annotations, prose: '' };
    }
    reader.take(GAP);
  }
  const rest = comment.slice(reader.at);
  return { annotations, prose: annotations.length > 0 ? rest.replace(/^[#:.\s–—-]+/, '') : rest };
}

/** Text as an argument, so that `readAnnotations` gives it back. It must hold no line break. */
export function spellArgument(text: string): string {
  if (/^[\w.:+*-][\w.:+*/@-]*$/.test(text)) return text;
  const quote = /["\\]/.test(text) ? "'" : '"';
  return quote + text.replaceAll(quote, quote + quote) + quote;
}

function readArguments(reader: Reader, name: string): Argument[] {
  if (CALLS.has(name)) reader.take(SPACED_CALL);
  if (reader.next === '(') {
    reader.at++;
    return readList(reader, 1);
  }
  if (reader.take(ASSIGN)) return [readValue(reader, 0)];
  const spaced = SPACED_ARGUMENT.get(name);
  if (spaced !== 'text') return reader.take(spaced ?? SPACED_FLAG) ? [readValue(reader, 0)] : [];

  reader.take(/:?\s*/y);
  const start = reader.at;
  if (QUOTE.test(reader.next)) return [readValue(reader, 0)];
  while (reader.take(TEXT_WORD));
  return reader.at > start ? [plain(reader.text.slice(start, reader.at))] : [];
}

function readValue(reader: Reader, depth: number): Argument {
  if (QUOTE.test(reader.next)) return { ...plain(readQuoted(reader)), quoted: true };
  const call = reader.take(CALL);
  if (call) return { label: undefined, text: call[1] ?? '', args: readList(reader, depth + 1) };
  return plain(depth > 0 ? readBare(reader) : (reader.take(WORD)?.[0] ?? '').replace(/[,;]$/, ''));
}

function readList(reader: Reader, depth: number): Argument[] {
  if (depth > DEEPEST_CALL) throw new AnnotationFault('its brackets are nested too deeply');
  const args: Argument[] = [];
  for (reader.take(SPACE); reader.next !== ')'; reader.take(SPACE)) {
    if (reader.next === '') throw new AnnotationFault('a bracket is not closed');
    const label = reader.take(LABEL)?.[1];
    const isPattern = label === 'matches' && !QUOTE.test(reader.next);
    args.push({ ...(isPattern ? plain(readBare(reader)) : readValue(reader, depth)), label });
    if (!reader.take(/\s*(?:,|(?=\)|$))/y)) throw new AnnotationFault('a comma is missing between arguments');
  }
  reader.at++;
  return args;
}

/** Backslashes stay, since patterns need them. A quote is written twice, or as `\"`. */
function readQuoted(reader: Reader): string {
  const quote = CURLED[reader.next] ?? reader.next;
  let text = '';
  for (reader.at++; reader.next !== ''; reader.at++) {
    const [character, following] = [reader.next, reader.text.charAt(reader.at + 1)];
    if (character === quote && following !== quote) {
      reader.at++;
      return text;
    }
    const escaped = quote === '"' && character === '\\' && following === quote;
    if (character === quote || escaped) reader.at++;
    text += reader.next;
  }
  throw new AnnotationFault('a quote is not closed');
}

/** Up to the next comma or closing bracket that is not inside a group, class or count of a pattern. */
function readBare(reader: Reader): string {
  const start = reader.at;
  let depth = 0;
  let inClass = false;
  for (; reader.next !== ''; reader.at++) {
    const character = reader.next;
    if (character === '\\') reader.at++;
    else if (inClass) inClass = character !== ']';
    else if (character === '[') inClass = true;
    else if (character === '(' || character === '{') depth++;
    else if (depth > 0 && (character === ')' || character === '}')) depth--;
    else if (depth === 0 && (character === ',' || character === ')')) break;
  }
  return reader.text.slice(start, reader.at).trimEnd();
}

function plain(text: string): Argument {
  return { label: undefined, text, args: undefined };
}
