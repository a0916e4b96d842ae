import { writeSync } from 'node:fs';
import { errorCode } from '../errors.js';
import { pause } from '../project/read-file.js';
import { withoutRunnerCommands } from '../report/github.js';
import { type Line, printable, type Tone } from '../text/terminal.js';
import { fitTo } from './fit.js';

const NARROWEST = 40;

export const STDOUT = 1;
export const STDERR = 2;
type Descriptor = typeof STDOUT | typeof STDERR;

export async function printLines(descriptor: Descriptor, lines: readonly Line[]): Promise<void> {
  if (lines.length === 0) return;
  const terminal = await terminalAt(descriptor);
  const hasColour = terminal !== undefined && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
  const tones = hasColour ? await loadTones() : undefined;
  const render = (line: Line): string => {
    const text = printable(typeof line === 'string' ? line : line.text);
    return tones && typeof line !== 'string' ? tones[line.tone](text) : text;
  };
  const width = terminal?.columns ?? 0;
  const fitted = width >= NARROWEST ? lines.flatMap((line) => fitTo(width, line)) : lines;
  write(descriptor, fitted.map((line) => `${render(withoutRunnerCommands(line))}\n`).join(''));
}

/** Writes directly, since setting up Node's streams is a noticeable share of a hook's time. */
export function write(descriptor: Descriptor, text: string): void {
  // A Windows console needs the stream to show anything beyond ASCII.
  if (process.platform === 'win32') {
    (descriptor === STDOUT ? process.stdout : process.stderr).on('error', () => {}).write(text);
    return;
  }
  const bytes = Buffer.from(text);
  for (let written = 0; written < bytes.length; ) {
    try {
      written += writeSync(descriptor, bytes, written);
    } catch (error) {
      // A reader that left, as `head` does, is no failure and must not change the exit code.
      if (errorCode(error) === 'EPIPE' || errorCode(error) === 'EBADF') return;
      if (errorCode(error) !== 'EAGAIN') throw error;
      pause(2);
    }
  }
}

/** On demand: picocolors sets up standard output as it loads. */
async function loadTones(): Promise<Record<Tone, (text: string) => string>> {
  const { red, yellow, green, dim, bold } = (await import('picocolors')).default.createColors(true);
  return { error: red, warning: yellow, success: green, dim, heading: bold };
}

async function terminalAt(descriptor: Descriptor): Promise<NodeJS.WriteStream | undefined> {
  if (!(await import('node:tty')).isatty(descriptor)) return undefined;
  return descriptor === STDOUT ? process.stdout : process.stderr;
}
