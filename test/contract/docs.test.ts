// In these pages, a block that starts with a comment holding a file name is that file, and a console block is run.
import assert from 'node:assert/strict';
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { convertValue } from '../../src/contract/convert.js';
import { parseType, TYPE_NAMES } from '../../src/contract/value-type.js';
import { HEADER_ANNOTATIONS, KEY_ANNOTATIONS } from '../../src/contract/vocabulary.js';
import { PACKAGE_ROOT, repository } from '../support/sandbox.js';

const page = (name) => readFileSync(join(PACKAGE_ROOT, 'docs', name), 'utf8');
const codeIn = (text) => [...text.matchAll(/`([^`]+)`/g)].map(([, code]) => code);

for (const name of ['template.md', 'runtime.md']) {
  test(`the examples of ${name} run as shown`, () => {
    const project = repository();
    mkdirSync(project.path('node_modules'));
    symlinkSync(PACKAGE_ROOT, project.path('node_modules/envsync'));
    for (const [, language, body] of page(name).matchAll(/^```(\w+)\n(.*?)^```/gms)) {
      if (language !== 'console') {
        project.write({ [/^(?:#|\/\/) (\S+)\n/.exec(body)[1]]: body });
        continue;
      }
      for (const run of body.split(/^\$ /m).slice(1)) {
        const [command, ...expected] = run.trimEnd().split('\n');
        const { output } = project.run('sh', ['-c', command]);
        for (const line of expected) assert.ok(output.split('\n').includes(line), `${command}\n${output}`);
      }
    }
  });
}

test('the table of types is complete and true, and every annotation is documented', () => {
  const rows = page('template.md')
    .split('## Types\n')[1]
    .split('\n## ')[0]
    .match(/^\| `.*/gm);
  const names = rows.map((row) => {
    const [[typeText], valid, invalid] = row.split('|').slice(1).map(codeIn);
    const type = parseType(typeText);
    for (const text of valid) assert.equal(convertValue(type, text).problem, undefined, text);
    for (const text of invalid) assert.ok(convertValue(type, text).problem, text);
    return type.name;
  });
  assert.deepEqual([...new Set(names)], TYPE_NAMES);
  for (const name of [...KEY_ANNOTATIONS.keys(), ...HEADER_ANNOTATIONS.keys()])
    assert.ok(page('template.md').includes(`\`@${name}`), name);
});
