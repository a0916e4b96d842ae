import assert from 'node:assert/strict';
import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { folder, PACKAGE_ROOT } from '../support/sandbox.js';

test('a code cache that is damaged, stale or gone changes nothing in the result', () => {
  const project = folder({ '.env.example': 'A=\n', '.env': '' });
  for (const part of ['dist', 'package.json'])
    cpSync(join(PACKAGE_ROOT, part), project.path(`../copy/${part}`), { recursive: true });
  const check = () => project.run(process.execPath, ['../copy/dist/cli.cjs', 'check']).output;
  const [bundle, cache] = ['../copy/dist/main.cjs', '../copy/dist/main.cjs.cache'];
  const [expected, whole] = [check(), project.bytes(cache)];
  assert.match(expected, /A: missing from \.env/);

  for (const damaged of [Buffer.from(whole).fill(7, 5000, 90_000), whole.subarray(0, 9000), '']) {
    project.write({ [cache]: damaged });
    assert.equal(check(), expected);
  }
  project.write({ [cache]: whole, [bundle]: project.read(bundle).replace('missing from', 'lacking from') });
  assert.match(check(), /A: lacking from \.env/);
  rmSync(project.path(cache));
  assert.match(check(), /A: lacking from \.env/);
});
