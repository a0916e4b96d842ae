// envsync in a real pseudo-terminal, through util-linux's `script`.
import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { stripVTControlCharacters } from 'node:util';

export const KEYS = { enter: '\r', down: '\x1b[B', interrupt: '\x03', endOfInput: '\x04', clear: '\x15' };

/** The options of a test that needs a terminal. */
export const NEEDS_TERMINAL = {
  skip:
    !spawnSync('script', ['--version'], { encoding: 'utf8' }).stdout?.includes('util-linux') &&
    'needs script',
};

const PATIENCE_MS = 60_000;

/** Runs a shell command. Each step waits until its text appears, and then types its keys. */
export async function converse(sandbox, command, steps) {
  const child = spawn('script', ['-qec', `stty cols 120 rows 40; ${command}`, '/dev/null'], {
    cwd: sandbox.dir,
    env: { ...sandbox.env, TERM: 'xterm' },
    timeout: PATIENCE_MS,
  });
  const waiting = [...steps];
  let screen = '';
  let answeredAt = 0;
  child.stdout.setEncoding('utf8').on('data', (text) => {
    screen += text;
    if (!waiting[0] || !stripVTControlCharacters(screen.slice(answeredAt)).includes(waiting[0][0])) return;
    answeredAt = screen.length;
    child.stdin.write(waiting.shift()[1]);
  });
  const status = await new Promise((resolve) => child.on('close', resolve));
  screen = stripVTControlCharacters(screen);
  assert.deepEqual(waiting, [], screen);
  return { status, screen };
}
