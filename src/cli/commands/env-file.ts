import { type CliCommand, PAIR_FLAGS, WRITE_FLAGS } from '../command.js';
import { check } from './check.js';
import { cleanup } from './cleanup.js';
import { restore } from './restore.js';
import { sync } from './sync.js';

const ignore: CliCommand = {
  name: 'ignore',
  operands: '<...keys>',
  summary: 'Mark keys in the env file as personal',
  details:
    'Writes # @local above each key. A personal key never blocks a push, is never documented, and is never offered for cleanup.',
  flags: [...PAIR_FLAGS, ...WRITE_FLAGS],
  examples: ['envsync ignore MY_DEBUG_PROXY'],
  async run(keys, flags) {
    const [commands, { ignoreText }] = await Promise.all([
      import('../../commands/ignore.js'),
      import('../../report/ignore.js'),
    ]);
    const result = await commands.ignore({ ...flags.pair(), ...flags.write(), keys });
    return { data: result, text: () => ignoreText(result) };
  },
};

const diff: CliCommand = {
  name: 'diff',
  operands: '[...files]',
  summary: 'Show keys across env files, side by side',
  details:
    'Shows each key as absent, empty or set, and later values in its row as the same or different. It shows no value. With no files, it compares the template and the env files beside it.',
  flags: [],
  examples: ['envsync diff', 'envsync diff .env.staging .env.production'],
  async run(files) {
    const [commands, { diffText }] = await Promise.all([
      import('../../commands/diff.js'),
      import('../../report/diff.js'),
    ]);
    const result = await commands.diff({ files });
    return { data: result, text: () => diffText(result) };
  },
};

export const ENV_FILE_COMMANDS: readonly CliCommand[] = [check, sync, cleanup, restore, ignore, diff];
