// Adds and removes entries as whole lines, so that the rest of a file keeps its comments and layout.
// Load this module on demand: it brings in the YAML parser.
import { isDeepStrictEqual } from 'node:util';
import { Document, isCollection, isMap, isNode, isPair, isSeq, parseDocument, visit } from 'yaml';

export type YamlPath = readonly (string | number)[];

const STYLE = { lineWidth: 0, flowCollectionPadding: false } as const;

/** The data in a text; none if it is not valid YAML. */
export function parseYaml(text: string): unknown {
  const document = parseDocument(text, { merge: true });
  try {
    return document.errors.length === 0 ? (document.toJS() ?? {}) : undefined;
  } catch {
    return undefined;
  }
}

/** Adds a key, or a list's next item. Gives nothing if a step of the path is not a collection. */
export function addYamlValue(text: string, path: YamlPath, value: unknown): string | undefined {
  const document: Document = parseDocument(text);
  const depth = path.findIndex((_, index) => isEmpty(document.getIn(path.slice(0, index + 1))));
  if (depth < 0) return undefined;
  const parent = document.getIn(path.slice(0, depth), true);
  const wrap = (steps: YamlPath): unknown =>
    steps.reduceRight((inner, step) => (typeof step === 'number' ? [inner] : { [step]: inner }), value);

  const addition = render(wrap(path.slice(depth)), text);
  const spliced = isCollection(parent)
    ? insertLines(text, endOf(text, parent), depth === 0 ? `\n${addition}` : addition, columnOf(text, parent))
    : insertLines(text, text.length, addition, 0);
  try {
    if (depth === 0 && !isCollection(parent)) document.contents = document.createNode({});
    const place = path.slice(0, depth + 1);
    const [empty, node] = [document.getIn(place, true), document.createNode(wrap(path.slice(depth + 1)))];
    if (isNode(empty)) node.commentBefore = empty.comment;
    document.setIn(place, node);
    if (isCollection(parent)) parent.flow = false;
  } catch {
    return undefined;
  }
  return preferSpliced(spliced, document);
}

/** Removes an entry, and the parents below the first `keep` steps that hold nothing else. */
export function removeYamlValue(text: string, path: YamlPath, keep: number): string {
  const document = parseDocument(text);
  const parent = document.getIn(path.slice(0, -1), true);
  if (!isCollection(parent) || !parent.has(path.at(-1))) return text;
  if (parent.items.length === 1 && path.length > keep + 1) {
    return removeYamlValue(text, path.slice(0, -1), keep);
  }
  const item = isMap(parent)
    ? parent.items.find(({ key }) => String(key) === path.at(-1))
    : parent.get(path.at(-1), true);
  const before = text.slice(0, text.lastIndexOf('\n', startOf(item)) + 1);
  const spliced =
    (path.length === 1 ? before.replace(/\n\r?\n$/, '\n') : before) + text.slice(endOf(text, item));
  document.deleteIn(path);
  return preferSpliced(spliced, document);
}

/** Lines cannot be added to `[a, b]` or `{ a: b }`. There the library writes the file, comments included. */
function preferSpliced(spliced: string, edited: Document): string {
  const rewritten = edited.toString(STYLE);
  return isDeepStrictEqual(parseYaml(spliced), parseYaml(rewritten)) ? spliced : rewritten;
}

function render(value: unknown, like: string): string {
  const document = new Document(value);
  visit(document, {
    Seq(key, list) {
      list.flow = key === 'value' && !list.items.some(isCollection);
    },
  });
  const indent = /:[ \t]*\r?\n( +)\w/.exec(like)?.[1]?.length ?? 2;
  return document.toString({ ...STYLE, indent, indentSeq: !/^repos:\s+^-/m.test(like) });
}

function insertLines(text: string, at: number, lines: string, column: number): string {
  const ended = at === 0 || text[at - 1] === '\n';
  const added = (ended ? '' : '\n') + lines.replace(/^(?=.)/gm, ' '.repeat(column));
  return (
    text.slice(0, at) + (text.includes('\r\n') ? added.replaceAll('\n', '\r\n') : added) + text.slice(at)
  );
}

function isEmpty(value: unknown): boolean {
  return value === undefined || value === null;
}

function startOf(item: unknown): number {
  const node = isPair(item) ? item.key : item;
  return (isNode(node) && node.range?.[0]) || 0;
}

function columnOf(text: string, collection: unknown): number {
  const start = startOf(isMap(collection) ? collection.items[0] : collection);
  return start - (text.lastIndexOf('\n', start) + 1);
}

/** The offset after the line on which an item's last value ends. */
function endOf(text: string, item: unknown): number {
  if (isPair(item)) return endOf(text, item.value ?? item.key);
  if ((isMap(item) || isSeq(item)) && !item.flow) return endOf(text, item.items.at(-1));
  const end = (isNode(item) && item.range?.[1]) || text.length;
  return text.indexOf('\n', end - 1) + 1 || text.length;
}
