// What released versions left in users' repositories. Every later version must open it as it is.
import assert from 'node:assert/strict';
import { cpSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { PACKAGE_ROOT, repository } from '../support/sandbox.js';
import { colleagueBranch } from '../support/team.js';

function withStored(fixtures) {
  const project = repository({ '.env.example': 'A=1\nDELETED=1\n', '.env': 'A=1\n' });
  for (const [name, place] of Object.entries(fixtures))
    cpSync(join(PACKAGE_ROOT, 'test/fixtures', name), project.path(place), { recursive: true });
  return project;
}

test('a snapshot of format 1 is listed and restored to the byte', () => {
  const project = withStored({ 'store-v1': '.git/envsync' });
  const [{ command, file, removedKeys, damaged }] = project.json('restore', '--list').snapshots;
  assert.deepEqual([command, file, removedKeys, damaged], ['cleanup', '.env', ['OLD'], false]);
  project.envsync('restore');
  assert.deepEqual(project.bytes('.env'), Buffer.from('\ufeffA=café\r\nOLD="two\r\nlines"'));
});

test('hooks of format 1 run this version with a record of format 1, and it can uninstall them', () => {
  const project = withStored({ 'store-v1': '.git/envsync', 'hooks-v1': '.git/hooks' });
  colleagueBranch(project, 'theirs', { '.env.example': 'A=1\nDELETED=1\nNEW=1\n' });
  project.git('checkout', 'theirs');
  assert.equal(project.read('.env'), 'A=1\nNEW=1\n');
  project.git('add', '-f', '.env');
  assert.equal(project.tryGit('commit', '-m', 'oops').status, 1);

  project.envsync('uninstall');
  assert.deepEqual(
    readdirSync(project.path('.git/hooks')).filter((name) => !name.endsWith('.sample')),
    [],
  );
});
