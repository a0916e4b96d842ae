import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import { test } from 'node:test';
import { folder, hasProgram } from '../support/sandbox.js';
import {
  assertHealthy,
  assertHooksWork,
  contentsOf,
  HOOKS,
  head,
  must,
  project,
  takeLog,
  writeLoggingHook,
  writeScript,
} from './support.js';

const NO_OBJECT = '0'.repeat(40);

test('install activates the hooks without a versioned file, and uninstall leaves no trace', () => {
  const repo = project({}, 'my проект (新)');
  const before = [contentsOf(repo, '.git/hooks'), repo.read('.git/config')];
  const planned = repo.json('install', '--dry-run');
  assert.deepEqual(contentsOf(repo, '.git/hooks'), before[0]);
  assert.deepEqual(repo.json('install').changes, planned.changes);
  assert.equal(repo.envsync('install').output, 'envsync: hooks are already installed\n');
  assert.equal(repo.git('status', '--porcelain').stdout, '');
  assertHealthy(repo);
  assertHooksWork(repo);

  assert.deepEqual(repo.json('uninstall', '--dry-run').changes, repo.json('uninstall').changes);
  assert.deepEqual([contentsOf(repo, '.git/hooks'), repo.read('.git/config')], before);
  assert.equal(repo.envsync('uninstall').output, 'envsync: hooks were not installed\n');
});

test('outside git, install says so in one line and succeeds', () => {
  const { status, output } = folder().envsync('install');
  assert.equal(status, 0);
  assert.equal(output, 'envsync: not in a git working tree, so there are no hooks to install\n');
});

test('earlier hooks keep their name, arguments and input, and come back byte for byte', () => {
  const repo = project();
  for (const hook of HOOKS) writeLoggingHook(repo, `.git/hooks/${hook}`);
  const before = contentsOf(repo, '.git/hooks');
  repo.envsync('install');

  const first = head(repo);
  repo.git('checkout', '-qb', 'topic');
  repo.git('commit', '--allow-empty', '--amend', '-m', 'again');
  const second = head(repo);
  repo.git('push', 'origin', 'topic', 'topic:copy');
  repo.git('push', 'origin', 'topic');
  const push = `pre-push origin ${repo.path('../origin.git')}`;
  assert.deepEqual(takeLog(repo), [
    `post-checkout ${first} ${first} 1`,
    'pre-commit',
    'post-commit',
    'post-rewrite amend',
    `${first} ${second}`,
    push,
    `refs/heads/topic ${second} refs/heads/topic ${NO_OBJECT}`,
    `refs/heads/topic ${second} refs/heads/copy ${NO_OBJECT}`,
    push,
  ]);

  repo.envsync('uninstall');
  assert.deepEqual(contentsOf(repo, '.git/hooks'), before);
  assert.ok(!repo.exists('.git/hooks.before-envsync'));
});

test("an earlier hook's exit status is kept, also under ENVSYNC=0, which skips only envsync", () => {
  const repo = project();
  writeScript(repo, '.git/hooks/post-checkout', 'exit 7');
  writeScript(repo, '.git/hooks/pre-commit', 'test ! -e veto');
  repo.envsync('install');
  assert.equal(repo.tryGit('restore', '.env.example').status, 7);

  const commit = () => repo.run('git', ['commit', '-m', 'x'], { env: { ENVSYNC: '0' } }).status;
  repo.write({ veto: '' }).git('add', '-f', '.env');
  assert.equal(commit(), 1);
  fs.rmSync(repo.path('veto'));
  assert.equal(commit(), 0);
});

test('more input than a pipe holds reaches each reader whole', () => {
  const repo = project();
  writeLoggingHook(repo, '.git/hooks/pre-push');
  repo.envsync('install');
  repo.append('.git/hooks/pre-push', 'wc -l >>"$HOME/log"\n');
  const input = `(delete) ${NO_OBJECT} refs/heads/$HOME\`id\`\\n ${head(repo)}\n`.repeat(2000);
  assert.equal(repo.run('.git/hooks/pre-push', ['origin', 'url'], { input }).status, 0);
  const log = takeLog(repo);
  assert.equal(`${log.slice(1, -1).join('\n')}\n`, input);
  assert.equal(log.at(-1).trim(), '2000');
});

test('hooks that find their work through $0 still find it', () => {
  const repo = project();
  repo.write({ '.git/hooks/husky.sh': 'echo "sourced for $(basename "$0")" >>"$HOME/log"\n' });
  writeScript(repo, '.git/hooks/pre-commit', '. "$(dirname "$0")/husky.sh"\n"$0.d/lint"');
  writeLoggingHook(repo, '.git/hooks/pre-commit.d/lint');
  writeLoggingHook(repo, 'scripts/notify');
  const program = "require('child_process').execFileSync(__dirname + '/../../scripts/notify', ['by node'])";
  writeScript(repo, '.git/hooks/post-commit', program, '#!/usr/bin/env node');
  repo.envsync('install');
  repo.commit();
  assert.deepEqual(takeLog(repo), ['sourced for pre-commit', 'lint', 'notify by node']);
});

test('links stay links, their targets are not written to, and a disabled hook stays disabled', () => {
  const repo = project();
  writeLoggingHook(repo, 'scripts/shared');
  fs.symlinkSync('../../scripts/shared', repo.path('.git/hooks/pre-commit'));
  writeLoggingHook(repo, '.git/hooks/post-commit');
  fs.symlinkSync('post-commit', repo.path('.git/hooks/commit-msg'));
  fs.symlinkSync('nowhere', repo.path('.git/hooks/post-merge'));
  repo.write({ '.git/hooks/post-checkout': '#!/bin/sh\nexit 1\n' });
  const before = [contentsOf(repo, '.git/hooks'), contentsOf(repo, 'scripts')];

  repo.envsync('install');
  repo.commit();
  repo.git('checkout', '-qb', 'topic');
  assert.deepEqual(takeLog(repo), ['pre-commit', 'commit-msg .git/COMMIT_EDITMSG', 'post-commit']);
  repo.envsync('uninstall');
  assert.deepEqual([contentsOf(repo, '.git/hooks'), contentsOf(repo, 'scripts')], before);
  assert.ok(!repo.exists('.git/hooks.before-envsync'));
});

test('when another tool overwrites a hook, doctor says so and install loses neither script', () => {
  const repo = project();
  writeLoggingHook(repo, '.git/hooks/pre-commit', 'first');
  repo.envsync('install');
  writeLoggingHook(repo, '.git/hooks/pre-commit', 'second');
  assert.equal(repo.json('doctor').hooks[0].problem.message, '.git/hooks/pre-commit does not call envsync');

  assert.match(repo.json('install').notes[0], /pre-commit\.replaced/);
  assertHealthy(repo);
  repo.commit();
  assert.deepEqual(takeLog(repo), ['second']);
  repo.envsync('uninstall');
  assert.match(repo.read('.git/hooks/pre-commit'), /second/);
  assert.match(repo.read('.git/hooks.before-envsync/pre-commit.replaced'), /first/);
});

test('lines that another tool appends run, and outlast install and uninstall', () => {
  const repo = project();
  repo.envsync('install');
  repo.append('.git/hooks/pre-commit', 'echo appended >>"$HOME/log"\n');
  for (const command of ['install', 'uninstall']) {
    repo.envsync(command);
    repo.commit();
    assert.deepEqual(takeLog(repo), ['appended']);
  }
  assert.doesNotMatch(repo.read('.git/hooks/pre-commit'), /envsync/);
});

test('hooks of a newer format are left alone', () => {
  const repo = project();
  repo.envsync('install');
  repo.write({ '.git/hooks/pre-push': repo.read('.git/hooks/pre-push').replace('format 1', 'format 2') });
  const before = contentsOf(repo, '.git/hooks');
  const { status, output } = repo.envsync('uninstall');
  assert.equal(status, 2);
  assert.match(output, /newer envsync/);
  assert.deepEqual(contentsOf(repo, '.git/hooks'), before);
});

for (const order of ['before', 'after']) {
  test(`Git LFS set up ${order} envsync uploads its files`, { skip: !hasProgram('git-lfs') }, () => {
    const repo = project();
    if (order === 'before') must(repo, 'git', 'lfs', 'install');
    repo.envsync('install');
    // It sets up its filter, and then refuses to replace hooks that are not its own.
    if (order === 'after') repo.tryGit('lfs', 'install');
    repo.commit({ '.gitattributes': '*.bin filter=lfs diff=lfs merge=lfs -text\n', 'big.bin': 'payload' });
    repo.git('push');
    assert.equal(repo.clone().read('big.bin'), 'payload');
    assert.ok(repo.exists('../origin.git/lfs/objects'));
    assertHooksWork(repo);
  });
}
