// Sets one value in JSON text and leaves every other byte alone.

const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|[{}[\]:,]|[^\s"{}[\]:,]+/g;

interface Member {
  key: string;
  keyStart: number;
  start: number;
  end: number;
}

/** `text` must be valid JSON, with an object or nothing at each step of the path. */
export function setJsonValue(text: string, path: readonly string[], value: unknown): string {
  return setInObject(text, text.indexOf('{'), path, value);
}

function setInObject(text: string, open: number, [key, ...rest]: readonly string[], value: unknown): string {
  const { members, close } = readObject(text, open);
  const member = members.findLast((candidate) => candidate.key === key);
  if (member && rest.length > 0) return setInObject(text, member.start, rest, value);
  if (member) return text.slice(0, member.start) + JSON.stringify(value) + text.slice(member.end);

  const unit = /^[ \t]+(?=")/m.exec(text)?.[0] ?? '';
  const newline = text.includes('\r\n') ? '\r\n' : '\n';
  const last = members.at(-1);
  const lineStart = text.lastIndexOf('\n', open) + 1;
  const outer = unit && newline + (/^[ \t]*/.exec(text.slice(lineStart, open))?.[0] ?? '');
  const gap = last ? text.slice(text.slice(0, last.keyStart).trimEnd().length, last.keyStart) : outer + unit;
  const nested = rest.reduceRight((inner, name) => ({ [name]: inner }), value);
  const written = JSON.stringify(nested, null, gap.includes('\n') ? unit : '').replaceAll('\n', gap);
  const added = `${gap}${JSON.stringify(key)}:${unit || gap ? ' ' : ''}${written}`;
  if (last) return `${text.slice(0, last.end)},${added}${text.slice(last.end)}`;
  return text.slice(0, open + 1) + added + outer + text.slice(close);
}

function readObject(text: string, open: number): { members: Member[]; close: number } {
  const members: Member[] = [];
  let depth = 0;
  let previous = '';
  for (const { 0: token, index } of text.slice(open).matchAll(TOKEN)) {
    const at = open + index;
    const member = members.at(-1);
    if (token === '}' || token === ']') depth--;
    if (depth === 0 && token === '}') return { members, close: at };
    if (depth === 1 && token.startsWith('"') && previous !== ':') {
      members.push({ key: JSON.parse(token) as string, keyStart: at, start: at, end: at });
    } else if (depth === 1 && member && token !== ',') {
      if (previous === ':') member.start = at;
      member.end = at + token.length;
    }
    if (token === '{' || token === '[') depth++;
    previous = token;
  }
  return { members, close: text.length };
}
