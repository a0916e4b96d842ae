import { readFileSync, readSync, type Stats, statSync } from 'node:fs';
import { decode } from '../dotenv/encoding.js';
import { describeCause, EnvsyncError, errorCode } from '../errors.js';
import { shellWord } from '../text/words.js';
import { MAX_FILE_BYTES } from './limits.js';
import { isPresent } from './paths.js';

/** A regular file's bytes, or `undefined` if there is none. `shownAs` is its name in messages. */
export function readRegularFile(absolutePath: string, shownAs: string): Buffer | undefined {
  try {
    refuseIrregular(statSync(absolutePath), shownAs);
    return readFileSync(absolutePath);
  } catch (error) {
    if (error instanceof EnvsyncError) throw error;
    const absent = errorCode(error) === 'ENOENT' || errorCode(error) === 'ENOTDIR';
    if (!absent) throw new EnvsyncError(`cannot read ${shownAs}: ${describeCause(error)}`);
    if (!isPresent(absolutePath)) return undefined;
    throw new EnvsyncError(
      `${shownAs} is a symbolic link to a file that does not exist`,
      'Create that file, or remove the link.',
    );
  }
}

/** A file's text, whatever its encoding and without a BOM. */
export function readTextFile(absolutePath: string, shownAs: string): string | undefined {
  const bytes = readRegularFile(absolutePath, shownAs);
  return bytes && decode(bytes).text;
}

/** Reads a pipe, such as standard input, to its end. */
export function readStream(descriptor: number, shownAs: string, limit = MAX_FILE_BYTES): Buffer {
  const chunks: Buffer[] = [];
  for (let total = 0; total <= limit; ) {
    const chunk = Buffer.allocUnsafe(64 * 1024);
    try {
      const length = readSync(descriptor, chunk);
      if (length === 0) return Buffer.concat(chunks);
      chunks.push(Buffer.from(chunk.subarray(0, length)));
      total += length;
    } catch (error) {
      if (errorCode(error) === 'EOF') return Buffer.concat(chunks);
      if (errorCode(error) !== 'EAGAIN')
        throw new EnvsyncError(`cannot read ${shownAs}: ${describeCause(error)}`);
      pause(5);
    }
  }
  throw tooLarge(shownAs);
}

export function pause(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

function refuseIrregular(stats: Stats, shownAs: string): void {
  if (stats.isDirectory()) {
    throw new EnvsyncError(
      `${shownAs} is a directory, not a file`,
      'If it is a Python virtual environment, keep your keys in .env.local or name a file with --env.',
    );
  }
  if (!stats.isFile()) {
    // Opening a pipe would wait for ever, or make a password manager ask for approval.
    throw new EnvsyncError(
      `${shownAs} is a ${stats.isFIFO() ? 'named pipe' : 'device or socket'}, so envsync leaves it alone`,
      `To check it: cat ${shellWord(shownAs)} | envsync check --env -`,
    );
  }
  if (stats.size > MAX_FILE_BYTES) throw tooLarge(shownAs);
}

function tooLarge(shownAs: string): EnvsyncError {
  return new EnvsyncError(`${shownAs} is larger than the limit of ${MAX_FILE_BYTES / 1024 / 1024} MB`);
}
