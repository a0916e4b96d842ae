import assert from 'node:assert/strict';
import { test } from 'node:test';
import { javascript } from '../../src/scan/languages/javascript.js';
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
    'a function that gives back the environment',
    {
      'config.ts': 'export function load(mode) {\n  return process.env;\n}\n',
      'app.ts':
        "import { load } from './config';\nconst all = load('dev');\nfunction start() {\n  listen(all.PORT);\n}\n",
    },
    'PORT',
  ],
]);
