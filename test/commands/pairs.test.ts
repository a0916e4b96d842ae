import assert from 'node:assert/strict';
import { symlinkSync } from 'node:fs';
import { test } from 'node:test';
import { TEMPLATE_NAMES } from '../../src/contract/file-names.js';
import { sync } from '../../src/index.js';
import { folder, repository, summarise } from '../support/sandbox.js';

const pairsOf = (sandbox, ...flags) =>
  sandbox.json('sync', '--dry-run', ...flags).pairs.map(({ template, env }) => `${template} ${env}`);

test('each usual name of a template is found, and the first wins', async () => {
  for (const [index, name] of TEMPLATE_NAMES.entries()) {
    const { dir } = folder(Object.fromEntries(TEMPLATE_NAMES.slice(index).map((each) => [each, 'A=1\n'])));
    assert.deepEqual(
      (await sync({ cwd: dir })).pairs.map(({ template, env }) => [template, env]),
      [[name, '.env']],
    );
  }
});

test('.env and .env.local are layers, and writes go to the first of the user’s own', () => {
  const layered = repository({ '.env.example': 'A=\nB=\nC=3\n', '.env': 'A=1\n', '.env.local': 'B=2\n' });
  assert.deepEqual(summarise(layered.json('check')), ['missing C']);
  assert.deepEqual(pairsOf(layered), ['.env.example .env']);
  assert.deepEqual(pairsOf(repository({ '.env.example': 'A=\n', '.env.local': '' })), [
    '.env.example .env.local',
  ]);
  assert.deepEqual(pairsOf(repository({ '.env.example': 'A=\n', '.gitignore': '.env*.local\n' })), [
    '.env.example .env.local',
  ]);

  const tracked = repository({ '.gitignore': '*.local\n', '.env.example': 'A=\nB=2\n', '.env': 'A=1\n' });
  tracked.envsync('sync');
  assert.deepEqual([tracked.read('.env'), tracked.read('.env.local')], ['A=1\n', 'B=2\n']);
});

test('a tracked .env without a template is a file of defaults', () => {
  const project = repository({ '.gitignore': '*.local\n', '.env': 'A=1\nEMPTY=\n' });
  assert.deepEqual(summarise(project.json('check')), []);
  assert.deepEqual(summarise(project.json('check', '--process-env')), []);
  project.envsync('sync');
  assert.ok(!project.exists('.env.local'));
  project.write({ '.env.local': 'A=2\nNEW=private\n' }).envsync('sync', '--reverse');
  assert.equal(project.read('.env'), 'A=1\n# NEW=\nEMPTY=\n');
  assert.deepEqual(summarise(project.json('check', '--reverse')), []);
});

test('pairs are found across a monorepo, and the current folder narrows them', () => {
  const project = repository({
    '.gitignore': '.env*\n',
    'apps/api/src/x.txt': '',
    ...Object.fromEntries(
      ['', 'apps/api/', 'apps/web/', 'test/fixtures/x/', 'vendor/y/'].map((at) => [
        `${at}.env.example`,
        `K_${at.length}=\n`,
      ]),
    ),
    'apps/web/.env.test.example': 'T=\n',
  });
  project.git('add', '-f', '.');
  const web = ['apps/web/.env.example apps/web/.env', 'apps/web/.env.test.example apps/web/.env.test'];
  assert.deepEqual(pairsOf(project), ['.env.example .env', 'apps/api/.env.example apps/api/.env', ...web]);
  assert.equal(pairsOf(project.at('apps')).length, 3);
  assert.deepEqual(pairsOf(project.at('apps/api/src')), ['../.env.example ../.env']);
  project.write({ 'envsync.config.json': '{"exclude": ["apps/api"]}' });
  assert.deepEqual(pairsOf(project), ['.env.example .env', ...web]);
});

test('an env file that serves several templates has its keys documented by any of them', () => {
  const templates = { 'api/.env.example': 'API=\n', 'web/.env.example': 'WEB=\nNEW=1\n' };
  const linked = repository({ ...templates, '.env': 'API=1\nWEB=1\nEXTRA=1\n' });
  for (const name of ['api', 'web']) symlinkSync('../.env', linked.path(`${name}/.env`));
  const rootOnly = repository({ ...templates, '.env': 'API=1\nWEB=1\nEXTRA=1\n' });
  for (const project of [linked, rootOnly]) {
    assert.deepEqual(summarise(project.json('check', '--reverse')), ['undocumented EXTRA']);
    project.envsync('sync');
    assert.equal(project.read('.env'), 'API=1\nWEB=1\nNEW=1\nEXTRA=1\n');
  }
  assert.ok(!rootOnly.exists('web/.env'));

  const twoPairs = repository({
    '.env.example': 'A=\n',
    '.env.local.example': 'B=\n',
    '.env.example.complete': 'C=\n',
    '.env.local': 'A=1\nB=1\nC=1\n',
  });
  assert.deepEqual(summarise(twoPairs.json('check', '--reverse')), []);
});

test('the settings can name a pair, also from a package below the root', () => {
  const project = repository({
    '.gitignore': 'secrets.vars\n',
    'web/envsync.config.json': '{"pairs": [{"example": "config/keys.txt", "env": "secrets.vars"}]}',
    'web/config/keys.txt': 'A=1\n',
  });
  assert.deepEqual(pairsOf(project), ['web/config/keys.txt web/secrets.vars']);
});

test('from a folder beside the only template, that one is meant', () => {
  const frontend = repository({ 'backend/.env.example': 'A=\n', 'frontend/x.txt': '' }).at('frontend');
  assert.deepEqual(pairsOf(frontend), ['../backend/.env.example ../backend/.env']);
  frontend.envsync('init');
  assert.ok(!frontend.exists('.env.example'));
});
