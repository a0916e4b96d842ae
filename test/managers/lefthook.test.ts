import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { fakeGithubToken } from '../support/secrets.js';
import {
  assertHealthy,
  assertHooksWork,
  branchWithKey,
  must,
  PARTNERS,
  project,
  takeLog,
  withPath,
  writeLoggingHook,
  writeScript,
} from './support.js';

const CONFIG = `# Our hooks.
pre-push:
    commands:
        refs:   # reads the input too
            run: 'cut -d" " -f1 >>"$HOME/log"'
            use_stdin: true

# The end.
`;

// The program itself, since its Node wrapper would start twice for every hook.
const BIN = join(PARTNERS, readdirSync(PARTNERS).find((name) => name.startsWith('lefthook-')) ?? '', 'bin');

function lefthookProject(files) {
  const repo = withPath(project(files, 'my проект'), BIN);
  must(repo, 'lefthook', 'install');
  return repo;
}

test('lefthook runs the entries, and its configuration keeps every byte', () => {
  const repo = lefthookProject({ 'lefthook.yml': CONFIG });
  repo.envsync('init');
  assertHealthy(repo, 'lefthook');
  const adopted = repo.read('lefthook.yml');
  assert.deepEqual(
    adopted
      .split('\n')
      .filter((line) => line && CONFIG.includes(`${line}\n`) && !/commands|use_stdin/.test(line)),
    CONFIG.split('\n').filter((line) => line && !/commands|use_stdin/.test(line)),
  );
  must(repo, 'lefthook', 'validate');
  must(repo, 'lefthook', 'install');
  repo.envsync('init');
  assert.equal(repo.read('lefthook.yml'), adopted);
  assert.doesNotMatch(repo.read('.git/hooks/post-checkout'), /envsync-chain/);
  assertHealthy(repo, 'lefthook');
  assertHooksWork(repo);
  assert.ok(takeLog(repo).includes('refs/heads/feature'));

  repo.envsync('uninstall');
  assert.equal(repo.read('lefthook.yml'), CONFIG);
  assert.ok(!repo.exists('.lefthook') && !repo.exists('.githooks'));
});

test("in a teammate's clone: no Node for a plain checkout, a sync on merge, and a guard on every ref", () => {
  const repo = lefthookProject({ 'lefthook.yml': '# Nothing yet.\n' });
  repo.envsync('init');
  repo.commit();
  repo.git('push');
  const clone = repo.clone('teammate', '-c', 'core.autocrlf=true').write({ '.env': 'PORT=1\n' });
  must(clone, 'lefthook', 'install');
  clone.git('checkout', 'main');

  writeScript(
    clone,
    '../spy/node',
    `[ "$2" != hook ] || echo started >>"$HOME/log"\nexec "${process.execPath}" "$@"`,
  );
  withPath(clone, clone.path('../spy')).git('checkout', '-b', 'leak');
  assert.deepEqual(takeLog(clone), []);

  clone.commit({ '.env.example': `TOKEN=${fakeGithubToken()}\n` }, '--no-verify');
  clone.git('checkout', 'main');
  const push = clone.tryGit('push', 'origin', 'leak');
  assert.equal(push.status, 1, push.output);
  assert.match(push.output, /TOKEN/);

  branchWithKey(clone, 'topic', 'MERGED');
  clone.git('merge', 'topic');
  assert.match(clone.read('.env'), /MERGED=on/);
});

test('a hook of the user that lefthook would switch off gets no entry, and keeps running', () => {
  const repo = lefthookProject({ 'lefthook.yml': CONFIG });
  writeLoggingHook(repo, '.git/hooks/post-commit');
  repo.envsync('init');
  repo.envsync('init');
  must(repo, 'lefthook', 'install');
  repo.commit();
  assert.deepEqual(takeLog(repo), ['post-commit']);
  assertHealthy(repo, 'lefthook');
});

test('a TOML configuration with its own script folder', () => {
  const config = 'source_dir = "tools"\n\n# Ours.\n[pre-commit.commands.ok]\nrun = "true"\n';
  const repo = lefthookProject({ 'lefthook.toml': config });
  repo.envsync('install');
  must(repo, 'lefthook', 'install');
  assertHealthy(repo, 'lefthook');
  assertHooksWork(repo);
  repo.envsync('uninstall');
  assert.equal(repo.read('lefthook.toml'), config);
});

test('a configuration that cannot be edited is left alone, and the hooks run all the same', () => {
  const config = '{ "pre-commit": { "commands": { "ok": { "run": "echo ours >>$HOME/log" } } } }\n';
  const repo = lefthookProject({ 'lefthook.json': config });
  assert.match(repo.json('install').notes[0], /Could not add entries to lefthook.json/);
  assert.equal(repo.read('lefthook.json'), config);
  assertHooksWork(repo.write({ 'a.txt': '' }));
  assert.deepEqual(takeLog(repo), ['ours']);
});
