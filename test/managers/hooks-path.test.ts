import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import { test } from 'node:test';
import {
  assertHealthy,
  assertHooksWork,
  contentsOf,
  head,
  project,
  takeLog,
  writeLoggingHook,
  writeScript,
} from './support.js';

test('a global hooks folder keeps running, with every hook name, and is never written to', () => {
  const repo = project();
  for (const hook of ['pre-commit', 'commit-msg', 'pre-push'])
    writeLoggingHook(repo, `../home/my hooks/${hook}`);
  writeLoggingHook(repo, '.git/hooks/post-commit', 'dormant');
  repo.git('config', '--global', 'core.hooksPath', '~/my hooks');
  const state = () => [contentsOf(repo, '../home'), contentsOf(repo, '.git/hooks')];
  const [before, config] = [state(), repo.read('.git/config')];

  assert.deepEqual(repo.json('install', '--dry-run').changes, repo.json('install').changes);
  assert.deepEqual(state(), before);
  assert.deepEqual(repo.json('install').changes, []);
  assertHealthy(repo);

  writeLoggingHook(repo, '../home/my hooks/prepare-commit-msg', 'added later');
  const old = head(repo);
  repo.commit();
  repo.git('push');
  assert.deepEqual(takeLog(repo), [
    'pre-commit',
    'added later .git/COMMIT_EDITMSG message',
    'commit-msg .git/COMMIT_EDITMSG',
    `pre-push origin ${repo.path('../origin.git')}`,
    `refs/heads/main ${head(repo)} refs/heads/main ${old}`,
  ]);
  assertHooksWork(repo);

  writeScript(repo, '../home/my hooks/commit-msg', 'exit 1');
  assert.equal(repo.tryGit('commit', '--allow-empty', '-m', 'x').status, 1);
  repo.envsync('uninstall');
  assert.equal(repo.read('.git/config'), config);
  assert.ok(!repo.exists('.git/hooks.envsync'));
});

test('a versioned hooks folder is not edited, and each worktree runs its own copy', () => {
  const repo = project();
  writeLoggingHook(repo, 'tools/hooks/pre-commit', 'main');
  repo.commit();
  repo.git('config', 'core.hooksPath', 'tools/hooks');
  const config = repo.read('.git/config');
  repo.envsync('install');
  repo.envsync('install');
  assert.equal(repo.git('status', '--porcelain').stdout, '');

  repo.git('worktree', 'add', '../linked');
  const linked = repo.at('../linked').write({ '.env': 'PORT=1\n' });
  writeLoggingHook(linked, 'tools/hooks/pre-commit', 'linked');
  repo.commit();
  linked.commit();
  assert.deepEqual(takeLog(repo), ['main', 'linked']);
  assertHooksWork(linked);

  linked.envsync('uninstall');
  assert.equal(repo.read('.git/config'), config);
});

test('a hook that matters by its presence is passed on only if it exists', () => {
  const repo = project();
  writeLoggingHook(repo, '../home/hooks/reference-transaction');
  repo.git('config', '--global', 'core.hooksPath', '~/hooks');
  repo.envsync('install');
  repo.git('tag', 'v1');
  assert.deepEqual(takeLog(repo).slice(0, 2), [
    'reference-transaction prepared',
    `${'0'.repeat(40)} ${head(repo)} refs/tags/v1`,
  ]);
  assert.ok(!repo.exists('.git/hooks.envsync/push-to-checkout'));
});

test('.git/hooks as a link to a versioned folder is not written through', () => {
  const repo = project();
  writeLoggingHook(repo, 'hooks/pre-commit');
  repo.commit();
  fs.rmSync(repo.path('.git/hooks'), { recursive: true });
  fs.symlinkSync('../hooks', repo.path('.git/hooks'));
  repo.envsync('install');
  assert.equal(repo.git('status', '--porcelain').stdout, '');
  repo.commit();
  assert.deepEqual(takeLog(repo), ['pre-commit']);
  assertHealthy(repo);
});

test('install follows a setting that appears, a clone that moves, and a setting that goes', () => {
  const repo = project();
  repo.envsync('install');
  writeLoggingHook(repo, '../home/hooks/pre-commit');
  repo.git('config', '--global', 'core.hooksPath', '~/hooks');
  assert.match(repo.json('doctor').hooks[0].problem.message, /core.hooksPath names .* which has no envsync/);
  repo.envsync('install');
  assert.ok(!repo.exists('.git/hooks/pre-commit'));

  fs.renameSync(repo.dir, repo.path('../moved'));
  const moved = repo.at('../moved');
  assert.match(moved.json('doctor').hooks[0].problem.message, /does not exist, so no hook runs/);
  moved.envsync('install');
  moved.commit();
  assert.deepEqual(takeLog(moved), ['pre-commit']);

  moved.git('config', '--global', '--unset', 'core.hooksPath');
  moved.envsync('install');
  assert.doesNotMatch(moved.read('.git/config'), /hooksPath/i);
  assertHealthy(moved);
});

for (const value of ['', '/dev/null']) {
  test(`hooks that core.hooksPath='${value}' switches off stay off, and install says so`, () => {
    const repo = project();
    repo.git('config', 'core.hooksPath', value);
    const { active, changes, notes } = repo.json('install');
    assert.deepEqual([active, changes], [false, []]);
    assert.match(notes[0], /switches all hooks off.*git config --local --unset core.hooksPath/);
  });
}
