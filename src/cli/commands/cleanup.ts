import { commandHere } from '../../project/invocation.js';
import { type CliCommand, PAIR_FLAGS, WRITE_FLAGS } from '../command.js';
import { removalOptions } from '../confirm.js';

export const cleanup: CliCommand = {
  name: 'cleanup',
  operands: '[...keys]',
  summary: 'Remove dead keys from the env file, after a snapshot',
  details:
    'Shows the keys that the template has dropped or never had, asks, takes a snapshot and removes them. It holds back a key that another branch, another value or the code still needs, and never touches the template.',
  flags: [
    ['--verify <command>', 'Run a command before and after; roll back if it starts to fail'],
    ['--unused', 'Also offer documented keys that no file mentions'],
    ['--force', 'Remove the named keys even if they would be held back'],
    ...PAIR_FLAGS,
    ...WRITE_FLAGS,
  ],
  examples: ['envsync cleanup', 'envsync cleanup OLD_KEY --yes', 'envsync cleanup --verify "npm test"'],
  async run(keys, flags) {
    const [commands, { cleanupText }] = await Promise.all([
      import('../../commands/cleanup/cleanup.js'),
      import('../../report/cleanup.js'),
    ]);
    const result = await commands.cleanup({
      ...flags.pair(),
      ...removalOptions(flags),
      keys,
      force: flags.has('force'),
      unused: flags.has('unused'),
      verify: flags.text('verify'),
    });
    const listed = flags.interactive() && !result.dryRun;
    return {
      data: result,
      text: () => cleanupText(result, commandHere(), listed),
      exitCode: result.ok ? 0 : 1,
    };
  },
};
