import { EnvsyncError } from '../../errors.js';

const START = '<!-- envsync start -->';
const END = '<!-- envsync end -->';
const MARKER = /<!--[ \t]{0,9}envsync (start|end)[ \t]{0,9}-->|`+/g;
const FENCE = /^[ \t]*(`{3,}(?!.*`)|~{3,})(.*)/;

interface Marker {
  kind: string;
  line: number;
  start: number;
  end: number;
}

/**
 * Puts `content` between the markers, or appends it with them where `mayAppend` allows. Gives nothing
 * where it is there already. All other text stays, and the new lines end as the file's own do.
 */
export function placeBetweenMarkers(
  text: string,
  content: string,
  shownAs: string,
  mayAppend: boolean,
): string | undefined {
  const { markers, openFence } = findMarkers(text);
  const [start, end, surplus] = markers;
  const lineEnd = (/\r\n?|\n/.exec(text.slice(start?.end)) ?? /\r\n?|\n/.exec(text))?.[0] ?? '\n';
  // A table directly below a comment is not rendered as one.
  const inner = `\n\n${content}\n`.replaceAll('\n', lineEnd);
  const hint = `Put ${START} and, below it, ${END} where the table belongs, once each.`;

  if (!start) {
    if (!mayAppend || openFence) throw new EnvsyncError(`${shownAs} has no envsync markers`, hint);
    const gap = text === '' ? '' : /[\r\n]$/.test(text) ? lineEnd : lineEnd + lineEnd;
    return text + gap + START + inner + END + lineEnd;
  }
  const misplaced = start.kind !== 'start' || !end ? start : end.kind !== 'end' ? end : surplus;
  if (misplaced || !end)
    throw new EnvsyncError(
      `${shownAs}:${misplaced?.line}: this envsync marker has no partner, or is one too many`,
      hint,
    );
  if (withoutLayout(text.slice(start.end, end.start)) === withoutLayout(inner)) return undefined;
  return text.slice(0, start.end) + inner + text.slice(end.start);
}

/** Markers in a code block or a code span are examples. */
function findMarkers(text: string): { markers: Marker[]; openFence: boolean } {
  const markers: Marker[] = [];
  let fence: string | undefined;
  let offset = 0;
  for (const [index, line] of text.split(/(?<=\n|\r(?!\n))/).entries()) {
    const [, mark, rest = ''] = FENCE.exec(line.slice(0, 200)) ?? [];
    if (fence === undefined && mark) fence = mark;
    else if (fence === undefined)
      for (const marker of markersIn(line, index + 1, offset)) markers.push(marker);
    else if (mark?.startsWith(fence) && rest.trim() === '') fence = undefined;
    offset += line.length;
  }
  return { markers, openFence: fence !== undefined };
}

function* markersIn(text: string, line: number, offset: number): Generator<Marker> {
  let span: string | undefined;
  for (const { 0: match, 1: kind, index } of text.matchAll(MARKER)) {
    if (kind === undefined) span = span === match ? undefined : (span ?? match);
    else if (span === undefined)
      yield { kind, line, start: offset + index, end: offset + index + match.length };
  }
}

/** What a Markdown formatter or a Windows checkout changes does not make a table out of date. */
function withoutLayout(text: string): string {
  return text
    .split(/[\r\n]+/)
    .map((line) =>
      /^[\s|:-]*$/.test(line)
        ? ''
        : line
            .split('|')
            .map((cell) => cell.trim())
            .join('|'),
    )
    .filter(Boolean)
    .join('\n');
}
