import { isUtf8 } from 'node:buffer';

/** All that is needed to turn a file's text back into its exact bytes. */
export interface ByteFormat {
  /** `legacy` is UTF-8 with stray bytes, as a Windows code page leaves them. */
  encoding: 'utf8' | 'legacy' | 'utf16le' | 'utf16be';
  bom: boolean;
  /** The odd last byte of a truncated UTF-16 file. */
  tail: number[];
}

export const PLAIN_UTF8: ByteFormat = { encoding: 'utf8', bom: false, tail: [] };

const BOM = '\ufeff';
// A stray byte travels through the text as a lone surrogate, which valid UTF-8 never yields.
const STRAY_BYTE_BASE = 0xdc00;
const STRAY_BYTES = /([\udc80-\udcff]+)/u;
// Appending from another shell mixes encodings. Read as UTF-16, such a line would turn into nonsense;
// left as it is, the file's zero bytes get it reported.
const ONE_BYTE_LINE = /(?:^|[\0\n])(?:export )?[A-Za-z_]\w*=[ -~]*\r?\n(?!\0)/;

export function isUtf16(format: ByteFormat): boolean {
  return format.encoding === 'utf16le' || format.encoding === 'utf16be';
}

export function decode(input: Uint8Array): { text: string; format: ByteFormat } {
  const bytes = Buffer.from(input.buffer, input.byteOffset, input.length);
  const utf16 = detectUtf16(bytes);
  const encoding =
    utf16 && !ONE_BYTE_LINE.test(bytes.toString('latin1')) ? utf16 : isUtf8(bytes) ? 'utf8' : 'legacy';
  let tail: number[] = [];
  let text: string;
  if (encoding === 'utf8') text = bytes.toString('utf8');
  else if (encoding === 'legacy') text = decodeKeepingStrayBytes(bytes);
  else {
    const units = Buffer.from(bytes.subarray(0, bytes.length - (bytes.length % 2)));
    tail = [...bytes.subarray(units.length)];
    text = (encoding === 'utf16be' ? units.swap16() : units).toString('utf16le');
  }
  const bom = text.startsWith(BOM);
  return { text: bom ? text.slice(1) : text, format: { encoding, bom, tail } };
}

export function encode(text: string, format: ByteFormat): Buffer {
  const whole = format.bom ? BOM + text : text;
  if (!isUtf16(format)) return encodeKeepingStrayBytes(whole);
  const units = Buffer.from(whole, 'utf16le');
  return Buffer.concat([format.encoding === 'utf16be' ? units.swap16() : units, Buffer.from(format.tail)]);
}

/** Text as a loader that assumes UTF-8 sees it: stray bytes become U+FFFD. */
export function asLoaded(text: string, format: ByteFormat): string {
  return format.encoding === 'legacy' ? encodeKeepingStrayBytes(text).toString('utf8') : text;
}

function detectUtf16(bytes: Buffer): 'utf16le' | 'utf16be' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf16be';
  // Without a mark, mostly ASCII text gives itself away: every other byte is zero.
  const units = Math.min(bytes.length >> 1, 256);
  if (units < 2 || !bytes.subarray(0, 2 * units).includes(0)) return undefined;
  let lowFirst = 0;
  let highFirst = 0;
  for (let unit = 0; unit < units; unit++) {
    const [first, second] = [bytes[unit * 2], bytes[unit * 2 + 1]];
    if (first !== 0 && second === 0) lowFirst++;
    if (first === 0 && second !== 0) highFirst++;
  }
  if (lowFirst > units / 2) return 'utf16le';
  return highFirst > units / 2 ? 'utf16be' : undefined;
}

function decodeKeepingStrayBytes(bytes: Buffer): string {
  const parts: string[] = [];
  let validFrom = 0;
  for (let at = 0; at < bytes.length; ) {
    const lead = bytes.readUInt8(at);
    const length = lead < 0x80 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
    if (length === 1 || isUtf8(bytes.subarray(at, at + length))) {
      at += length;
    } else {
      parts.push(bytes.toString('utf8', validFrom, at), String.fromCharCode(STRAY_BYTE_BASE + lead));
      validFrom = ++at;
    }
  }
  return parts.join('') + bytes.toString('utf8', validFrom);
}

function encodeKeepingStrayBytes(text: string): Buffer {
  // Splitting on a captured group leaves the stray runs at the odd places. Latin-1 keeps their low byte.
  const parts = text
    .split(STRAY_BYTES)
    .map((part, place) => Buffer.from(part, place % 2 ? 'latin1' : 'utf8'));
  return Buffer.concat(parts);
}
