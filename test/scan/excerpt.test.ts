import assert from 'node:assert/strict';
import { test } from 'node:test';
import { javascript } from '../../src/scan/languages/javascript.js';
import { loadAndParseFile } from '../../src/scan/parse/parse-file.js';
import { scanFiles, shapes } from './support.js';

const UNRELATED = 'export function total(order) {\n  return order.items.length;\n}\n';
const withWrapper = (app, others = {}) => ({
  'config.ts': 'export function setting(name, fallback) {\n  return process.env[name] ?? fallback;\n}\n',
  'app.ts': `${app}\n${UNRELATED}`,
  ...others,
});
const IMPORT = "import { setting } from './config';\n";

test('an excerpt leaves out what no read needs, and keeps every position', () => {
  const text = `${IMPORT}${UNRELATED}export const port = setting('PORT', 80);\n`;
  const excerpt = javascript.excerpt('app.ts', text, ['setting']);
  assert.equal(excerpt.includes('total'), false);
  assert.equal(excerpt.indexOf("setting('PORT'"), text.indexOf("setting('PORT'"));
});

test('inside a function too, only the statements that bear on a read stay', () => {
  const text = [
    'function start(order) {',
    '  audit(order);',
    '  const token = process.env.TOKEN;',
    '  if (!token) {',
    '    complain();',
    '    throw new Error();',
    '  }',
    '  finish(order);',
    '}',
  ].join('\n');
  assert.equal(
    javascript.excerpt('app.ts', text, []).replace(/\s+/g, ' '),
    'function start(order) { const token = process.env.TOKEN; if (!token) { throw new Error(); } }',
  );
});

test('an excerpt that does not parse gives way to the whole file', async () => {
  // The line that looks like a statement of its own is the loop's body.
  const text = 'function start() {\n  while (process.env.WAIT)\n  pause();\n}\n';
  assert.equal(javascript.excerpt('app.ts', text, []).includes('pause'), false);
  const outline = await loadAndParseFile('app.ts', text, javascript, []);
  assert.equal(outline.excerptFor, undefined);
  assert.ok(outline.names.some((name) => name.text === 'pause'));
});

test('a read after what is left out keeps its place and its function', async () => {
  const app = `${IMPORT}${UNRELATED}function start() {\n  listen(setting('PORT'));\n}`;
  const { reads } = await scanFiles(withWrapper(app));
  assert.deepEqual(
    reads.map((read) => [read.key, read.line, read.column, read.function]),
    [['PORT', 6, 10, 'start']],
  );
});

shapes('excerpts', [
  [
    'a default that comes through other declarations',
    {
      'app.ts': `const TABLE = {\n  port: 80,\n};\nfunction usual() {\n  return TABLE.port;\n}\n${UNRELATED}listen(process.env.PORT ?? usual());\n`,
    },
    'PORT=80',
  ],
  [
    'a wrapper that is imported under another name',
    withWrapper("import { setting as get } from './config';\nfunction start() {\n  get('PORT');\n}"),
    'PORT',
  ],
  [
    'a wrapper around a wrapper',
    withWrapper(
      `${IMPORT}function own(name) {\n  return setting(name);\n}\nfunction start() {\n  own('PORT');\n}`,
    ),
    'PORT',
  ],
  [
    'a file that calls two wrappers, one of which is found later',
    withWrapper(
      `${IMPORT}import { flag } from './flags';\nsetting('PORT');\nfunction start() {\n  flag('FAST');\n}`,
      { 'flags.ts': `${IMPORT}export const flag = (name) => setting(name);\n` },
    ),
    'PORT FAST',
  ],
  [
    'a wrapper whose default is a constant',
    withWrapper(`${IMPORT}const USUAL = 80;\nfunction start() {\n  log();\n  setting('PORT', USUAL);\n}`),
    'PORT=80',
  ],
  [
    'a wrapper that takes the name second',
    {
      'config.ts': 'export function setting(kind, name) {\n  return process.env[name];\n}\n',
      'app.ts': `${IMPORT}function text(name) {\n  return setting('text', name);\n}\nfunction start() {\n  text('HOST');\n}\n`,
    },
    'HOST',
  ],
  [
    'a wrapper that takes any number of names',
    {
      'config.ts':
        'export function setting(...names) {\n  return names.map((name) => process.env[name]);\n}\n',
      'app.ts': `${IMPORT}function also(name) {\n  return setting('HOST', name);\n}\nfunction start() {\n  also('PORT');\n}\n`,
    },
    'HOST PORT',
  ],
  [
    'a name that only starts with a literal',
    withWrapper(
      `${IMPORT}function own(name) {\n  return setting('APP_' + name);\n}\nfunction start() {\n  own('PORT');\n}`,
    ),
    'APP_PORT',
  ],
  [
    'a cast that the JSX grammar cannot read',
    {
      'app.ts': 'const port = <string>process.env.PORT;\nconst all = <any>process.env;\nlisten(all.HOST);\n',
      'b.ts': 'use(<string>process.env.MODE_B ?? 1);\n',
    },
    'PORT HOST MODE_B=1',
  ],
  [
    'a function that gives back the environment',
    {
      'config.ts': 'export function load(mode) {\n  return process.env;\n}\n',
      'app.ts':
        "import { load } from './config';\nconst all = load('dev');\nfunction start() {\n  listen(all.PORT);\n}\n",
    },
    'PORT',
  ],
]);
