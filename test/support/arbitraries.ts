import fc from 'fast-check';

/** Seeded and short. `FUZZ_SECONDS=600` runs each property that long, from a fresh seed. */
export const PROPERTY_RUNS = process.env.FUZZ_SECONDS
  ? { numRuns: Number.MAX_SAFE_INTEGER, interruptAfterTimeLimit: Number(process.env.FUZZ_SECONDS) * 1000 }
  : { seed: 20261220, numRuns: 5000 };

const PIECES = [
  ...['A', 'B_1', 'a.b', 'export', 'export ', '__proto__', 'constructor', '1', 'x y', 'é', '😀'],
  ...['A=', '\nB=', '\nC="', "\nD='", '=', '=', ':', ': ', '#', ' # c', '"', "'", '`', '\\', '\\n', '${A}'],
  ...['\n', '\n', '\r\n', '\r', ' ', '\t', '\ufeff', '\u00a0', '\u2028', '\v', '<<<<<<< x', '======='],
];

/** Text made of the pieces that dotenv parsers stumble over. */
export const dotenvText = fc
  .array(fc.constantFrom(...PIECES), { maxLength: 30, size: 'max' })
  .map((pieces) => pieces.join(''));

/** The same, with bytes of a legacy code page in between. */
export const dotenvBytes = fc
  .array(fc.oneof(dotenvText, dotenvText, fc.constantFrom([0xe9], [0xa0], [0xe2, 0x80], [0xf0, 0x9f])), {
    maxLength: 4,
  })
  .map((parts) => Buffer.concat(parts.map((part) => Buffer.from(part))));

/** Every entry of a document, in the shape that `dotenv.parse` gives. */
export function valuesOf(document) {
  const entries = document.nodes.filter((node) => node.kind === 'entry' && node.key !== '__proto__');
  return Object.fromEntries(entries.map(({ key, value }) => [key, value]));
}
