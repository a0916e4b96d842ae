import { type CliCommand, WRITE_FLAGS } from '../command.js';

const install: CliCommand = {
  name: 'install',
  summary: 'Activate the hooks in this clone',
  details:
    'Hooks that are already there keep running. Where husky, lefthook or pre-commit manages them, envsync joins it. Global git configuration is never changed.',
  flags: WRITE_FLAGS,
  examples: ['envsync install', 'envsync install --dry-run'],
  async run(_operands, flags) {
    const [commands, { installText }] = await Promise.all([
      import('../../commands/install.js'),
      import('../../report/install.js'),
    ]);
    const result = await commands.install(flags.write());
    // `npm pack` runs `prepare` too, and programs read what that prints.
    const inScript = ['prepare', 'postinstall'].includes(process.env.npm_lifecycle_event ?? '');
    const noNews = result.manager !== null && result.changes.length + result.notes.length === 0;
    return { data: result, text: () => (inScript && noNews ? [] : installText(result)), toStderr: inScript };
  },
};

const uninstall: CliCommand = {
  name: 'uninstall',
  summary: 'Remove the hooks, and put back what was there',
  details:
    "Under husky, lefthook or pre-commit, this takes envsync's entries out of their versioned files. Env files and snapshots stay.",
  flags: WRITE_FLAGS,
  examples: ['envsync uninstall', 'envsync uninstall --dry-run'],
  async run(_operands, flags) {
    const [commands, { uninstallText }] = await Promise.all([
      import('../../commands/uninstall.js'),
      import('../../report/install.js'),
    ]);
    const result = await commands.uninstall(flags.write());
    return { data: result, text: () => uninstallText(result) };
  },
};

const doctor: CliCommand = {
  name: 'doctor',
  summary: 'Tell whether each hook would run, and how to mend it',
  details: 'Changes nothing. Exits 1 if a hook would not run.',
  flags: [],
  examples: ['envsync doctor'],
  async run() {
    const [commands, { doctorText }] = await Promise.all([
      import('../../commands/doctor.js'),
      import('../../report/doctor.js'),
    ]);
    const result = await commands.doctor();
    return { data: result, text: () => doctorText(result), exitCode: result.ok ? 0 : 1 };
  },
};

export const HOOK_SETUP_COMMANDS: readonly CliCommand[] = [install, uninstall, doctor];
