import { spawnSync } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { root } from '../scripts/setup.mjs';

export const scratch = mkdtempSync(join(tmpdir(), 'envsync-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

export const BINARY = join(root, 'dist/cli.cjs');
const EMPTY_SCRIPT = join(scratch, 'empty.js');
mkdirSync(join(scratch, 'bin'));
symlinkSync(BINARY, join(scratch, 'bin/envsync'));
writeFileSync(EMPTY_SCRIPT, '');
writeFileSync(
  join(scratch, '.gitconfig'),
  '[user]\nname = Bench\nemail = bench@example.com\n[init]\ndefaultBranch = main\n[gc]\nauto = 0\n',
);

/** Variables such as NODE_EXTRA_CA_CERTS slow Node's start, which would flatter every ratio. */
const MINIMAL_ENVIRONMENT = {
  PATH: [join(scratch, 'bin'), dirname(process.execPath), '/usr/bin', '/bin'].join(delimiter),
  HOME: scratch,
  GIT_CONFIG_NOSYSTEM: '1',
};

/** Runs a command, and throws unless it ends with the expected status. `null` accepts any. */
export function execute({ command: [program, ...args], cwd, input = '', status = 0, env = {} }) {
  const options = {
    cwd,
    input,
    env: { ...MINIMAL_ENVIRONMENT, ...env },
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
  };
  const result = spawnSync(program, args, options);
  if (status !== null && result.status !== status) {
    throw new Error(
      `${program} ${args.join(' ')} ended with ${result.status}\n${result.stderr}${result.stdout.slice(0, 2000)}`,
    );
  }
  return result.stdout;
}

/**
 * Times contenders in turn, round after round, so that a busy moment hits all alike. `before` resets
 * a contender's files and is not timed. `megabytes` is undefined where Node never started.
 */
export function compare(contenders, rounds) {
  const all = { node: { command: [process.execPath, EMPTY_SCRIPT], cwd: scratch }, ...contenders };
  const times = Object.fromEntries(Object.keys(all).map((name) => [name, []]));
  for (let round = 0; round <= rounds; round++) {
    for (const [name, contender] of Object.entries(all)) {
      contender.before?.();
      const start = performance.now();
      execute(contender);
      // The first round only warms the disk cache.
      if (round > 0) times[name].push(performance.now() - start);
    }
  }
  const summary = ([name, contender]) => [
    name,
    { ms: median(times[name]), megabytes: peakMemory(contender) },
  ];
  return Object.fromEntries(Object.entries(all).map(summary));
}

function median(numbers) {
  return numbers.sort((a, b) => a - b)[numbers.length >> 1];
}

function peakMemory(contender) {
  const file = join(scratch, 'peak');
  rmSync(file, { force: true });
  contender.before?.();
  const preload = `--require ${JSON.stringify(join(root, 'bench/peak-memory.cjs'))}`;
  execute({ ...contender, env: { ...contender.env, NODE_OPTIONS: preload, PEAK_MEMORY_FILE: file } });
  return existsSync(file)
    ? Math.max(...readFileSync(file, 'utf8').split('\n').map(Number)) / 1024
    : undefined;
}
