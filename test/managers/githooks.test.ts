import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import { test } from 'node:test';
import { hasProgram, PACKAGE_ROOT } from '../support/sandbox.js';
import {
  assertHealthy,
  assertHooksWork,
  contentsOf,
  HOOKS,
  must,
  project,
  takeLog,
  writeLoggingHook,
  writeScript,
} from './support.js';

test('init versions the scripts, and they work under core.hooksPath with autocrlf and no file modes', () => {
  const repo = project();
  repo.git('config', 'core.fileMode', 'false');
  assert.match(repo.envsync('init').output, /envsync install/);
  repo.commit();
  repo.git('push');
  for (const hook of HOOKS) assert.match(repo.git('ls-files', '-s', `.githooks/${hook}`).stdout, /^100755/);

  const clone = repo.clone('équipe 二', '-c', 'core.autocrlf=true', '-c', 'core.hooksPath=.githooks');
  assert.match(clone.read('.env.example'), /\r\n/);
  clone.write({ '.env': 'PORT=1\n' });
  assertHooksWork(clone);
  assert.deepEqual(clone.json('install').changes, []);
  assertHealthy(clone);
});

test("a branch's scripts run only after the next install", () => {
  const repo = project();
  repo.envsync('init');
  repo.commit();
  repo.git('checkout', '-qb', 'stranger');
  repo.append('.githooks/post-checkout', 'echo "added $3" >>"$HOME/log"\n');
  repo.append('.githooks/envsync.sh', 'echo runner >>"$HOME/log"\n').commit();
  repo.git('checkout', '-q', 'main');
  repo.git('checkout', '-q', 'stranger');
  assert.deepEqual(takeLog(repo), []);
  assert.equal(repo.json('doctor').hooks[2].status, 'outdated');

  repo.envsync('install');
  repo.git('checkout', '-q', 'main');
  assert.deepEqual(takeLog(repo), ['added 1']);
});

test('scripts that the team turns into strict bash still work', { skip: !hasProgram('bash') }, () => {
  const repo = project();
  repo.envsync('init');
  for (const file of HOOKS.map((hook) => `.githooks/${hook}`)) {
    const strict = repo.read(file).replace('#!/bin/sh\n', '#!/usr/bin/env bash\nset -euo pipefail\n');
    repo.write({ [file]: `${strict}[[ -n $BASH_VERSION ]]\n` });
  }
  repo.envsync('install');
  assertHooksWork(repo);
});

test("the team's own scripts survive: shell ones gain a block, others are run as they are", () => {
  const repo = project();
  writeLoggingHook(repo, '.githooks/pre-push');
  repo.append('.githooks/pre-push', Buffer.from('exit 0 # caf\xe9\n', 'latin1'));
  const program = "require('fs').appendFileSync(process.env.HOME + '/log', 'node\\n')";
  writeScript(repo, '.githooks/pre-commit', program, '#!/usr/bin/env node');
  repo.git('config', 'core.hooksPath', '.githooks');
  const before = [contentsOf(repo, '.githooks'), repo.read('.git/config')];

  repo.envsync('init');
  assertHealthy(repo);
  assertHooksWork(repo);
  const log = takeLog(repo);
  assert.deepEqual(
    log.map((line) => line.split(' ')[0]),
    ['node', 'pre-push', 'refs/heads/feature'],
  );
  repo.envsync('uninstall');
  assert.deepEqual([contentsOf(repo, '.githooks'), repo.read('.git/config')], before);
});

test('a script that was linked into .git/hooks runs once', () => {
  const repo = project();
  writeLoggingHook(repo, '.githooks/pre-commit');
  writeLoggingHook(repo, '.githooks/post-commit', 'never activated');
  fs.symlinkSync('../../.githooks/pre-commit', repo.path('.git/hooks/pre-commit'));
  repo.envsync('init');
  assertHooksWork(repo);
  assert.deepEqual(takeLog(repo), ['pre-commit']);
});

test('a .githooks that leads out of the working tree is not written to', () => {
  const repo = project({ '../elsewhere/keep': '' });
  fs.symlinkSync('../elsewhere', repo.path('.githooks'));
  assert.match(repo.envsync('init').output, /leads out of the working tree/);
  assert.deepEqual(fs.readdirSync(repo.path('../elsewhere')), ['keep']);
});

test('doctor names each fault and its remedy, and the remedy works', () => {
  const repo = project();
  assert.equal(repo.envsync('doctor').status, 1);
  repo.envsync('install');
  const hook = (name) => repo.path(`.git/hooks/${name}`);
  fs.chmodSync(hook('pre-commit'), 0o644);
  repo.write({ [hook('pre-push')]: repo.read(hook('pre-push')).replaceAll('\n', '\r\n') });
  fs.rmSync(hook('post-merge'));
  repo.write({ [hook('post-commit')]: repo.read(hook('post-commit')).replace('|| exit', '|| :') });
  const before = contentsOf(repo, '.git/hooks');

  const { status, stdout } = repo.envsync('doctor');
  assert.equal(status, 1);
  assert.equal(
    stdout.replace(/^envsync .*\n/m, ''),
    `hook manager   none
pre-commit     does not run
pre-push       does not run
post-checkout  runs
post-merge     does not run
post-rewrite   runs
post-commit    runs, but is out of date

.git/hooks/pre-commit is not executable
.git/hooks/pre-push has Windows line ends, which sh cannot run
.git/hooks lacks envsync's hooks
.git/hooks/post-commit is out of date
  Run envsync install.
`,
  );
  assert.deepEqual(contentsOf(repo, '.git/hooks'), before);
  repo.envsync('install');
  assertHealthy(repo);
  assert.match(repo.run('envsync', ['doctor'], { env: { ENVSYNC: '0' } }).stdout, /unset ENVSYNC/);
});

test('the shipped and the installed scripts pass shellcheck', { skip: !hasProgram('shellcheck') }, () => {
  const repo = project();
  repo.envsync('install');
  const shipped = fs.readdirSync(`${PACKAGE_ROOT}/hooks`).map((name) => `${PACKAGE_ROOT}/hooks/${name}`);
  must(repo, 'shellcheck', ...shipped, ...HOOKS.map((hook) => `.git/hooks/${hook}`));
});
