import { type CliCommand, PAIR_FLAGS } from '../command.js';
import { withProgress } from '../progress.js';

const scan: CliCommand = {
  name: 'scan',
  summary: 'List every variable that the code reads',
  details:
    "Follows the project's own wrappers, aliases, constants and schemas, and says whether each variable is documented. It only lists: check --code is what fails.",
  flags: [
    ['--example <file>', 'Use this template'],
    ['--verbose', 'Show every read, and the files that were skipped'],
  ],
  examples: ['envsync scan', 'envsync scan --json'],
  async run(_operands, flags) {
    const [commands, { scanText }] = await Promise.all([
      import('../../commands/scan.js'),
      import('../../report/scan.js'),
    ]);
    const verbose = flags.has('verbose');
    const result = await withProgress((onProgress) =>
      commands.scan({ example: flags.text('example'), verbose, onProgress }),
    );
    return { data: result, text: () => scanText(result, verbose) };
  },
};

const why: CliCommand = {
  name: 'why',
  operands: '<key>',
  summary: "Tell one key's whole story",
  details:
    'Shows its description, where it is set (never to what), where it is read, and the commit that added it to the template or removed it.',
  flags: PAIR_FLAGS,
  examples: ['envsync why DATABASE_URL'],
  async run([key = ''], flags) {
    const [commands, { whyText }] = await Promise.all([
      import('../../commands/why.js'),
      import('../../report/why.js'),
    ]);
    const result = await withProgress((onProgress) => commands.why({ ...flags.pair(), key, onProgress }));
    return { data: result, text: () => whyText(result) };
  },
};

export const CODE_COMMANDS: readonly CliCommand[] = [scan, why];
