import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { PACKAGE_ROOT } from '../support/sandbox.js';
import { fakeGithubToken } from '../support/secrets.js';
import { assertHealthy, assertHooksWork, contentsOf, must, project, takeLog, withPath } from './support.js';

const BIN = join(PACKAGE_ROOT, 'node_modules/.bin');
const FILES = {
  'package.json': '{ "scripts": { "prepare": "husky" } }\n',
  '.husky/pre-commit': '# Our checks.\ntest ! -e veto && echo checked >>"$HOME/log"\n',
  '.husky/pre-push': 'cut -d" " -f1 >>"$HOME/log"\nexit 0\n',
};

function huskyProject(files = FILES) {
  const repo = withPath(project(files), BIN);
  must(repo, 'husky');
  return repo;
}

test("under husky the user's lines survive, keep their input and can still fail", () => {
  const repo = huskyProject();
  const before = [contentsOf(repo, '.husky'), repo.read('.git/config')];
  repo.envsync('init');
  const adopted = contentsOf(repo, '.husky');
  repo.envsync('init');
  must(repo, 'husky');
  assert.deepEqual(contentsOf(repo, '.husky'), adopted);
  assert.ok(repo.read('.husky/pre-push').endsWith(FILES['.husky/pre-push']));
  assert.ok(!repo.exists('.githooks') && !repo.exists('.git/hooks/pre-commit'));

  assertHealthy(repo, 'husky');
  assertHooksWork(repo);
  assert.deepEqual(takeLog(repo), ['checked', 'refs/heads/feature']);
  assert.equal(repo.write({ veto: '' }).tryGit('commit', '--allow-empty', '-m', 'x').status, 1);

  repo.envsync('uninstall');
  assert.deepEqual([contentsOf(repo, '.husky'), repo.read('.git/config')], before);
});

test('install joins husky once, and then leaves the versioned scripts to the team', () => {
  const repo = huskyProject();
  repo.envsync('install');
  assertHealthy(repo, 'husky');
  repo.append('.husky/envsync.sh', '# from an earlier version\n');
  assert.deepEqual(repo.json('doctor').hooks[0].problem, {
    message: '.husky/envsync.sh is out of date',
    hint: 'Run envsync init, and commit the change.',
  });
  repo.write({ '.husky/post-commit': '' });
  const { changes, notes } = repo.json('install');
  assert.deepEqual(changes, []);
  assert.deepEqual(notes, ['husky does not call envsync for post-commit. Run envsync init.']);
});

test('a clone with autocrlf has the hooks before husky has run there, and after', () => {
  const repo = huskyProject();
  repo.envsync('init');
  repo.commit();
  repo.git('push');
  const clone = repo.clone('team mate', '-c', 'core.autocrlf=true').write({ '.env': 'PORT=1\n' });
  clone.envsync('install');
  assertHooksWork(clone, 'before');
  must(clone, 'npm', 'run', 'prepare');
  assertHealthy(clone, 'husky');
  assertHooksWork(clone, 'after');
});

test("in a linked worktree, doctor finds husky's stubs missing and install brings them", () => {
  const repo = huskyProject();
  repo.envsync('init');
  repo.commit();
  repo.git('worktree', 'add', '../linked');
  const linked = repo.at('../linked').write({ '.env': 'PORT=1\n' });
  assert.match(linked.json('doctor').hooks[0].problem.message, /\.husky\/_, which does not exist/);
  linked.envsync('install');
  assert.equal(linked.git('status', '--porcelain').stdout, '');
  assertHooksWork(linked);
});

test('husky in a package below the root', () => {
  const manifest = '{ "scripts": { "prepare": "cd .. && husky web/.husky" } }\n';
  const repo = withPath(project({ 'web/package.json': manifest, 'web/.husky/pre-commit': 'true\n' }), BIN);
  repo.envsync('init');
  must(repo.at('web'), 'npm', 'run', 'prepare');
  assert.match(repo.read('web/.husky/pre-commit'), /envsync/);
  assertHealthy(repo, 'husky');
  assertHooksWork(repo);
});

test('envsync check --staged works as a lint-staged task', () => {
  const repo = huskyProject({
    'package.json': '{ "lint-staged": { "*": "envsync check --staged" } }\n',
    '.husky/pre-commit': 'lint-staged\n',
  });
  repo.commit({ 'a file.txt': 'fine' });
  const token = fakeGithubToken();
  const commit = repo.append('.env.example', `GITHUB_TOKEN=${token}\n`).tryGit('commit', '-am', 'leak');
  assert.equal(commit.status, 1);
  assert.match(commit.output, /GITHUB_TOKEN/);
  assert.ok(!commit.output.includes(token));
});
