import type { Origin, Place } from './facts.js';
import { originOf } from './file-kinds.js';

const MARKER = 'envsync:ignore';
const COMMENT_OPENER = /\/\/|\/\*|#|<!--|--|^\s*[*;]/;
const COMMENT_LINE = /^\s*(?:\{?\/[/*]|[#*;]|<!--|<%#|--)/;

/** Turns offsets in one file into places. */
export class Locator {
  readonly #file: string;
  readonly #origin: Origin;
  readonly #lineStarts = [0];
  readonly #silenced = new Set<number>();

  constructor(file: string, text: string) {
    this.#file = file;
    this.#origin = originOf(file, text);
    for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) this.#lineStarts.push(at + 1);
    if (!text.includes(MARKER)) return;
    for (const [index, line] of text.split('\n').entries()) {
      const at = line.lastIndexOf(MARKER);
      if (at < 0 || !COMMENT_OPENER.test(line.slice(0, at))) continue;
      this.#silenced.add(index + 1);
      if (COMMENT_LINE.test(line)) this.#silenced.add(index + 2);
    }
  }

  locate(offset: number): Place & { origin: Origin; silenced: boolean } {
    let [low, high] = [0, this.#lineStarts.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if ((this.#lineStarts[middle] ?? 0) <= offset) low = middle;
      else high = middle;
    }
    const [line, column] = [low + 1, offset - (this.#lineStarts[low] ?? 0) + 1];
    return { file: this.#file, line, column, origin: this.#origin, silenced: this.#silenced.has(line) };
  }
}

export function byPlace(a: Place, b: Place): number {
  return a.file === b.file ? a.line - b.line || a.column - b.column : a.file < b.file ? -1 : 1;
}
