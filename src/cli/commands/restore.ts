import { commandHere } from '../../project/invocation.js';
import { type CliCommand, WRITE_FLAGS } from '../command.js';
import { removalOptions } from '../confirm.js';

export const restore: CliCommand = {
  name: 'restore',
  operands: '[id]',
  summary: 'Put back a snapshot of the env file',
  details:
    'Puts back the exact bytes of the named snapshot, or of the newest one that differs from the file. What is there now is snapshotted first, so running it again undoes it.',
  flags: [
    ['--list', 'List the snapshots'],
    ['--key <key>', 'Put back this key alone; may be repeated'],
    ['--purge', "Delete the named snapshot, or all of this worktree's"],
    ['--env <file>', "Consider only this file's snapshots"],
    ...WRITE_FLAGS,
  ],
  examples: ['envsync restore', 'envsync restore --list', 'envsync restore --key OLD_TOKEN'],
  async run([id], flags) {
    flags.refuseTogether('list', 'key', 'purge');
    const env = flags.text('env');
    const [snapshots, report] = await Promise.all([
      import('../../commands/restore/list-and-purge.js'),
      import('../../report/restore.js'),
    ]);
    if (flags.has('list')) {
      const result = await snapshots.listSnapshots({ env });
      return { data: result, text: () => report.snapshotsText(result) };
    }
    if (flags.has('purge')) {
      const result = await snapshots.purgeSnapshots({ ...removalOptions(flags), env, id });
      return { data: result, text: () => report.purgeText(result) };
    }
    const result = await (await import('../../commands/restore/restore.js')).restore({
      ...removalOptions(flags),
      env,
      id,
      keys: flags.list('key'),
    });
    return { data: result, text: () => report.restoreText(result, commandHere()) };
  },
};
