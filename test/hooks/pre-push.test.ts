import assert from 'node:assert/strict';
import { test } from 'node:test';
import { repository, summarise } from '../support/sandbox.js';
import { fakeSecret } from '../support/secrets.js';
import { adopted, colleagueBranch, colleagueCommit, said, unhooked } from '../support/team.js';

const SECRET = fakeSecret('mine');

function blocked(me, ...args) {
  const result = me.tryGit('push', ...args);
  assert.equal(result.status, 1, result.output);
  assert.ok(!result.output.includes(SECRET));
  return said(result);
}

const passes = (me, ...args) => assert.equal(said(me.git('push', ...args)), '');

test('local keys count for every ref that is the checked-out commit, and for no other', () => {
  const me = adopted();
  colleagueBranch(me, 'other', { 'x.txt': '' });
  me.append('.env', 'NEW=1\n').commit();
  me.git('tag', '-a', '-m', 'v1', 'v1');
  for (const refs of [
    ['main'],
    ['HEAD:refs/heads/fresh'],
    ['v1'],
    ['--force', 'main'],
    ['other', 'main'],
    ['HEAD@{0 seconds ago}:refs/heads/spaced'],
  ]) {
    assert.match(blocked(me, 'origin', ...refs), /NEW: not documented/);
  }
  assert.match(blocked(me, me.path('../origin.git'), 'main'), /NEW: not documented/);
  passes(me, 'origin', 'other');
  passes(me, 'origin', 'other');
  passes(me, 'origin', '--delete', 'other');
  me.git('tag', 'blob', me.git('rev-parse', 'HEAD:.env.example').stdout.trim());
  passes(me, 'origin', 'blob');
  me.envsync('ignore', 'NEW');
  passes(me);
});

test('a remote commit that is unknown here, and a shallow clone, are no obstacle', () => {
  const me = adopted();
  me.commit({ 'x.txt': '' });
  me.git('push');
  const shallow = me.clone('shallow', '--depth=1').write({ '.env': 'A=1\nNEW=1\n' });
  shallow.envsync('install');
  shallow.commit({ 'y.txt': '' });
  assert.match(blocked(shallow), /NEW: not documented/);
  passes(shallow.write({ '.env': 'A=1\n' }));

  me.commit({ 'z.txt': '' });
  assert.match(blocked(me.append('.env', 'NEW=1\n'), '--force'), /NEW: not documented/);
  passes(me.write({ '.env': 'A=1\n' }), '--force');
});

test('a key that sync took from an uncommitted template still blocks', () => {
  const me = adopted();
  me.commit({ 'x.txt': '' });
  me.append('.env.example', 'B=2\n').envsync('sync');
  assert.match(blocked(me), /B: added to \.env\.example, but not committed/);
});

test('visiting a branch never makes my next push fail', () => {
  const me = adopted();
  colleagueBranch(me, 'theirs', { '.env.example': 'A=1\nB=2\n' });
  me.git('checkout', 'theirs');
  assert.equal(said(me.git('checkout', 'main')), '');
  assert.equal(said(me.commit({ 'x.txt': '' })), '');
  passes(me);
  assert.deepEqual(summarise(me.json('check', '--reverse')), []);
  assert.deepEqual(me.json('sync', '--reverse').templates[0].left, [{ key: 'B', reason: 'other-branch' }]);
  assert.match(me.envsync('cleanup', '--yes').stdout, /B: held back, as branch theirs needs it/);

  me.git('branch', '-D', 'theirs');
  me.commit();
  assert.match(me.git('push').output, /no longer in the template: B/);
  assert.deepEqual(summarise(me.json('check', '--reverse')), ['stale B']);
  assert.deepEqual(me.json('sync', '--reverse').templates[0].added, []);
  me.envsync('cleanup', '--yes');
  assert.equal(me.read('.env'), 'A=1\n');
});

test('a deleted key is stale, and held only for the default branch or one that is still alive', () => {
  const me = adopted({
    '.env.sample': 'A=1\nOLD=1\n',
    '.env.example': 'A=1\nOLD=1\n',
    '.env': 'A=1\nOLD=1\n',
  });
  const at = (year, ...args) =>
    me.run('git', args, { env: { ENVSYNC: '0', GIT_COMMITTER_DATE: `${year}-01-01T00:00:00Z` } });
  const held = () => me.json('cleanup', '--dry-run').held.map(({ message }) => message);
  me.git('branch', 'dormant');
  me.git('checkout', '-b', 'work');
  me.git('rm', '-q', '.env.sample');
  me.write({ '.env.example': 'A=1\n' });
  at(2090, 'commit', '-am', 'drop');
  assert.match(
    me.envsync('check', '--reverse').stdout,
    /OLD: no longer in \.env\.example \(removed by Tester in \w{7}\) \(warning\)/,
  );
  assert.deepEqual(me.json('sync', '--reverse').templates[0].added, []);
  assert.deepEqual(held(), ['branch main needs it']);

  me.git('branch', '-f', 'main');
  assert.deepEqual(held(), []);
  unhooked(me, 'checkout', 'dormant');
  at(2091, 'commit', '--allow-empty', '-m', 'alive');
  unhooked(me, 'checkout', 'work');
  assert.deepEqual(held(), ['branch dormant needs it']);
});

test('commits that skipped pre-commit are checked, even if a later one deletes the file', () => {
  const me = adopted({ '.env.example': 'API_TOKEN=\n', '.env': `API_TOKEN=${SECRET}\n` });
  unhooked(me, 'checkout', '-qb', 'side');
  colleagueCommit(me, { 'debug.txt': SECRET, '.env.local': 'X=1\n' }, '-f');
  me.git('rm', '-q', 'debug.txt', '.env.local');
  colleagueCommit(me, { 'work.txt': 'keep me' });
  const message = blocked(me, 'origin', 'side');
  assert.match(message, /debug\.txt:1: API_TOKEN: your value from \.env is on this line in commit \w{7}/);
  assert.match(message, /\.env\.local: a private env file in commit/);

  me.git('checkout', 'main');
  assert.match(blocked(me, 'origin', 'side'), /debug\.txt/);
  me.git('checkout', 'side');
  me.run('sh', ['-c', /keep your work: (.*)/.exec(message)[1]]);
  me.commit();
  passes(me, 'origin', 'side');
  assert.equal(me.read('work.txt'), 'keep me');
});

test('what a remote already has does not block again', () => {
  const me = adopted({ '.env.example': 'API_TOKEN=\n', '.env': `API_TOKEN=${SECRET}\n` });
  colleagueCommit(me, { 'debug.txt': SECRET });
  unhooked(me, 'push');
  me.commit({ 'debug.txt': `${SECRET}\nmore` });
  passes(me, 'origin', 'HEAD:refs/heads/fresh');
});

test('a secret that only a merge commit adds is caught', () => {
  const me = adopted({ '.env.example': 'API_TOKEN=\n', '.env': `API_TOKEN=${SECRET}\n` });
  colleagueBranch(me, 'theirs', { 'x.txt': '' });
  me.git('merge', '--no-ff', '--no-commit', 'theirs');
  colleagueCommit(me, { 'evil.txt': SECRET });
  assert.match(blocked(me), /evil\.txt:1/);
});

test('a suggested command works from the folder where git was typed', () => {
  const me = adopted({
    'api/.env.example': '',
    'api/.env': 'NEW=1\n',
    'web/.env.example': '',
    'web/src/x.txt': '',
  });
  me.commit();
  const below = me.at('web/src');
  assert.equal(below.run('sh', ['-c', /To document it: (.*)/.exec(blocked(below))[1]]).status, 0);
  assert.equal(me.read('api/.env.example'), 'NEW=\n');
});

test('one root env file keeps a package’s keys when its template is elsewhere', () => {
  const me = repository({ 'web/.env.example': 'WEB=1\n', '.env': 'WEB=1\nAPI=1\n' }).withRemote();
  me.git('branch', 'old');
  me.commit({ 'api/.env.example': 'API=\n' });
  const sorted = () => [
    summarise(me.json('check', '--reverse')),
    me.json('cleanup', '--dry-run').removed.map(({ key }) => key),
  ];
  me.git('sparse-checkout', 'set', 'web');
  assert.deepEqual(sorted(), [[], []]);
  me.git('sparse-checkout', 'disable');
  me.git('checkout', 'old');
  assert.deepEqual(sorted(), [[], []]);
  me.git('checkout', 'main');
  me.write({ 'web/.env.local': 'WEB=2\n' });
  assert.deepEqual(sorted(), [[], []]);
  me.run('rm', ['-r', 'api', 'web/.env.local']);
  me.commit();
  assert.deepEqual(sorted(), [['stale API'], ['API']]);
});

test('a template that is a link is read where it leads', () => {
  const me = adopted({ 'config/keys.tpl': 'A=1\n' });
  me.run('ln', ['-sf', 'config/keys.tpl', '.env.example']);
  me.append('config/keys.tpl', 'B=2\n').append('.env', 'B=2\n').commit({ 'app.js': 'use(process.env.B);\n' });
  passes(me);
});

test('a package that moves keeps its past', () => {
  const me = adopted({ 'web/.env.example': 'KEPT=1\nOLD=1\nDELETED=1\n', 'web/.env': 'KEPT=1\nOLD=1\n' });
  me.commit({ 'web/.env.example': 'KEPT=1\nDELETED=1\n' });
  me.git('mv', 'web', 'site');
  me.git('commit', '-m', 'move');
  me.git('push');
  assert.equal(me.read('site/.env'), 'KEPT=1\nOLD=1\n');
  assert.deepEqual(summarise(me.json('check', '--reverse')), ['stale OLD']);
});

test('the state of the working tree’s template, and the user’s git settings, change nothing', () => {
  const me = adopted({ '.env.example': 'API_TOKEN=\n', '.env': `API_TOKEN=${SECRET}\nNEW=1\n` });
  for (const [key, value] of Object.entries({
    'i18n.logOutputEncoding': 'UTF-16',
    'color.ui': 'always',
    'diff.renames': 'copies',
    'log.follow': 'true',
  }))
    me.git('config', key, value);
  colleagueCommit(me, { 'debug.txt': SECRET });
  assert.match(
    blocked(me.append('.env.example', '<<<<<<< HEAD\n')),
    /debug\.txt:1[\s\S]*NEW: not documented/,
  );
  me.run('rm', ['.env.example']);
  assert.match(blocked(me), /NEW: not documented/);
});
