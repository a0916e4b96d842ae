import { repository } from './sandbox.js';

/** A repository with a remote, a template, an env file to match, and the hooks installed. */
export function adopted(files = {}) {
  const me = repository({ '.env.example': 'A=1\n', '.env': 'A=1\n', ...files }).withRemote();
  const { status, output } = me.envsync('install');
  if (status !== 0) throw new Error(output);
  return me;
}

/** Runs git with envsync's hooks off, as a colleague without them would. */
export function unhooked(sandbox, ...args) {
  const result = sandbox.run('git', args, { env: { ENVSYNC: '0' } });
  if (result.status !== 0) throw new Error(result.output);
  return result;
}

/** Commits files on a new branch and returns to where it was, with no hook running. */
export function colleagueBranch(sandbox, name, files) {
  unhooked(sandbox, 'checkout', '-qb', name);
  colleagueCommit(sandbox, files);
  unhooked(sandbox, 'checkout', '-q', '-');
}

export function colleagueCommit(sandbox, files, ...addFlags) {
  sandbox.write(files);
  unhooked(sandbox, 'add', ...addFlags, '--', ...Object.keys(files));
  unhooked(sandbox, 'commit', '-qm', 'their change', '--author', 'Colleague <colleague@example.com>');
}

/** What envsync printed among git's own output. */
export function said({ output }) {
  return output.includes('envsync:') ? output.slice(output.indexOf('envsync:')) : '';
}
