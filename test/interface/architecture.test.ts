import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { test } from 'node:test';
import { PACKAGE_ROOT } from '../support/sandbox.js';

const SOURCE = join(PACKAGE_ROOT, 'src');
const files = readdirSync(SOURCE, { recursive: true }).filter((file) => file.endsWith('.ts'));
const folderOf = (file) => (file.includes('/') ? file.split('/')[0] : undefined);
const importsOf = (file) =>
  [...readFileSync(join(SOURCE, file), 'utf8').matchAll(/(?:from |import\()'([^']+)'/g)].map(
    (match) => match[1],
  );

test('the folders import just what the architecture page says', () => {
  const actual = new Map();
  for (const file of files.filter(folderOf)) {
    const own = folderOf(file);
    const others = importsOf(file)
      .filter((path) => path.startsWith('.'))
      .map((path) => folderOf(posix.join(posix.dirname(file), path)))
      .filter((folder) => folder && folder !== own);
    actual.set(own, new Set([...(actual.get(own) ?? []), ...others]));
  }

  const page = readFileSync(join(PACKAGE_ROOT, 'docs/architecture.md'), 'utf8');
  const rows = [...page.matchAll(/^\| `(\w+)\/` +\|[^|]+\|([^|]*)\|$/gm)];
  const documented = new Map(
    rows.map(([, folder, imports]) => [folder, new Set(imports.match(/\w+/g) ?? [])]),
  );
  assert.deepEqual(actual, documented);

  // The table is in order: a folder imports only from those above it.
  const order = [...documented.keys()];
  for (const [folder, imports] of documented) {
    for (const other of imports)
      assert.ok(order.indexOf(other) < order.indexOf(folder), `${folder} imports ${other}`);
  }
});

test('only git/ talks to git', () => {
  const callers = files.filter((file) =>
    importsOf(file).some((path) => path === 'simple-git' || path.endsWith('/git/run.js')),
  );
  assert.deepEqual(callers, ['git/run.ts']);
});
