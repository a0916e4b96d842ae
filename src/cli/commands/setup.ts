import { readStream } from '../../project/read-file.js';
import { type CliCommand, WRITE_FLAGS } from '../command.js';
import { HOOK_SETUP_COMMANDS } from './hook-setup.js';

const init: CliCommand = {
  name: 'init',
  summary: 'Adopt envsync in this repository',
  details:
    'Writes a template from your env file, makes git ignore the env files and not the template, and sets up the hooks for you and your team. Running it again changes nothing.',
  flags: [
    ['--preset <name>', 'Start from node, next, vite, django, rails, laravel, symfony or docker'],
    ['--from <file>', 'Start from an Envoi, envcheck or KeepEnv YAML schema'],
    ['--infer', 'Propose annotations from names and values'],
    ['--values', 'Keep booleans, ports and small numbers as defaults'],
    ...WRITE_FLAGS,
  ],
  examples: ['envsync init', 'envsync init --infer', 'envsync init --preset django'],
  async run(_operands, flags) {
    const [commands, { initText }] = await Promise.all([
      import('../../commands/init/init.js'),
      import('../../report/init.js'),
    ]);
    const result = await commands.init({
      ...flags.write(),
      preset: flags.text('preset'),
      from: flags.text('from'),
      infer: flags.has('infer'),
      values: flags.has('values'),
    });
    return { data: result, text: () => initText(result) };
  },
};

const hook: CliCommand = {
  name: 'hook',
  operands: '<name> [...args]',
  summary: 'Run one git hook; the hook scripts call this',
  details:
    "The name is pre-commit, pre-push, post-checkout, post-merge, post-rewrite or post-commit, followed by git's arguments; or sync, for any post hook whose arguments are not known.",
  flags: [],
  examples: ['envsync hook pre-commit', 'envsync hook post-checkout "$@"'],
  async run([name = '', ...args]) {
    const [{ runHook }, { hookText }] = await Promise.all([
      import('../../hooks/run-hook.js'),
      import('../../report/hook.js'),
    ]);
    const result = await runHook({
      name,
      args,
      readInput: () => readStream(0, "git's input", Infinity).toString(),
    });
    const { command: _command, ...data } = result;
    return {
      data,
      findings: data,
      text: () => hookText(result, process.env.GIT_PREFIX ?? ''),
      toStderr: true,
      // The installed scripts ask for a status that they can tell from a crash of Node itself.
      exitCode: result.ok ? 0 : Number(process.env.ENVSYNC_REFUSAL_STATUS) || 1,
    };
  },
};

export const SETUP_COMMANDS: readonly CliCommand[] = [init, ...HOOK_SETUP_COMMANDS, hook];
