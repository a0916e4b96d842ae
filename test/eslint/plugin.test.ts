import assert from 'node:assert/strict';
import { mkdirSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { ESLint } from 'eslint';
import { folder, PACKAGE_ROOT, repository } from '../support/sandbox.js';
import { fakeSecret } from '../support/secrets.js';

const BUNDLE = pathToFileURL(join(PACKAGE_ROOT, 'dist/eslint.js')).href;
const { default: envsync } = await import(BUNDLE);

/** One ESLint for many texts, as in an editor. */
function linter(project, rules = {}) {
  const eslint = new ESLint({
    cwd: project.dir,
    overrideConfigFile: true,
    overrideConfig: [envsync.configs.recommended, { rules }],
  });
  const messages = async (text, filePath = 'src/app.js') =>
    (await eslint.lintText(text, { filePath }))[0].messages;
  const lint = async (...args) => (await messages(...args)).map(({ line, message }) => `${line}: ${message}`);
  return Object.assign(lint, { messages });
}

const directOnly = (options = {}) => ({
  'envsync/no-undocumented': 'off',
  'envsync/no-direct-access': ['error', options],
});

test('a read must be in the template, once, with a description', async () => {
  const template = '# Fine.\nGOOD=1\n# GOOD=2\nBARE=\n# Twice.\nTWICE=1\nTWICE=2\n# Optional.\n# MAYBE=1\n';
  const project = repository({ '.env.example': template });
  const code = `const { GOOD, MAYBE } = process.env;
use(process.env.BARE);
use(process.env['TWICE']);
use(import.meta.env.VITE_NEW);
// process.env.IN_COMMENT
use('process.env.IN_STRING');`;
  assert.deepEqual(await linter(project)(code), [
    '2: BARE has no description in .env.example:4.',
    '3: TWICE is documented more than once in .env.example, on lines 6, 7.',
    '4: VITE_NEW is not documented. Add it to .env.example.',
  ]);
  const lenient = {
    'envsync/no-undocumented': ['error', { requireDescription: false, ignore: ['VITE_*', 'TWICE'] }],
  };
  assert.deepEqual(await linter(project, lenient)(code), []);
});

test('a table in a block comment documents the keys of its file', async () => {
  const code = `/**
 * | Env variable name | Description | Default | Comments |
 * | ----------------- | :---------- | ------- | -------- |
 * | \`GOOD\` | One \\| two | 1 | no closing bar
 * | BARE | | 1 | |
 * | TWICE | First | |
 * | TWICE | Second | |
 *
 * | Name | Description |
 * | OTHER_TABLE | Not ours |
 */
// | Env variable name | Description | Default | Comments |
// | LINE_COMMENT | No | | |
use(process.env.GOOD, process.env.BARE, process.env.TWICE);
use(process.env.OTHER_TABLE, process.env.LINE_COMMENT);`;
  const expected = [
    "14: BARE has no description in this file's table.",
    "14: TWICE is documented more than once in this file's table, on lines 6, 7.",
    "15: OTHER_TABLE is not documented. Add it to this file's table.",
    "15: LINE_COMMENT is not documented. Add it to this file's table.",
  ];
  assert.deepEqual(await linter(folder())(code), expected);
  assert.deepEqual(
    await linter(folder({ '.env.example': 'GOOD=\n' }))(code.replaceAll('\n', '\r\n')),
    expected,
  );
});

test('what envsync check lets pass, passes', async () => {
  const lint = linter(
    repository({
      '.env.example': '',
      '.envignore': 'MY_*\n',
      'envsync.config.json': '{ "exclude": ["legacy"], "wrappers": ["setting"] }',
    }),
  );
  const code = `use(process.env.NODE_ENV, process.env.MY_TOY);
use(process.env.MARKED); // envsync:ignore
process.env.OWN = '1'; use(process.env.OWN);`;
  assert.deepEqual(await lint(code), []);
  for (const file of ['legacy/a.js', 'src/a.test.js'])
    assert.deepEqual(await lint('use(process.env.NEW_KEY)', file), []);
  assert.deepEqual(await lint("setting('NEW_KEY')"), [
    '1: NEW_KEY is not documented. Add it to .env.example.',
  ]);
});

test('a file belongs to the templates above it, wherever ESLint runs', async () => {
  const project = repository({
    '.env.example': '# Root.\nROOT=\n',
    'api/.env.example': '# Api.\nAPI=\n',
    'web/.env.example': '# Web.\nWEB=\n',
  });
  const code = 'use(process.env.ROOT, process.env.API, process.env.WEB)';
  const expected = ['1: WEB is not documented. Add it to api/.env.example.'];
  assert.deepEqual(await linter(project)(code, 'api/src/a.js'), expected);
  assert.deepEqual(await linter(project.at('api'))(code, 'src/a.js'), expected);
  assert.deepEqual(await linter(project.at('..'))(code, 'project/api/a.js'), expected);
});

test('a running ESLint notices templates and settings that change', async () => {
  const project = repository({ '.env.example': '# One.\nKEY_A=\n', 'src/app.js': '' });
  const lint = () => linter(project)('use(process.env.KEY_B)');
  // Old enough to be kept, rather than opened again for being too new.
  const settled = async () => {
    await new Promise((done) => setTimeout(done, 80));
    return lint();
  };
  assert.equal((await settled()).length, 1);
  project.write({ '.env.example': '# One.\nKEY_B=\n' });
  assert.deepEqual(await settled(), []);
  rmSync(project.path('.env.example'));
  assert.deepEqual(await settled(), [
    '1: KEY_B is not documented. Add it to a template such as .env.example.',
  ]);
  project.write({ 'src/.env.example': 'KEY_B=\n' });
  assert.deepEqual(await settled(), ['1: KEY_B has no description in src/.env.example:1.']);
  project.write({ 'envsync.config.json': '{ "ignore": ["KEY_B"] }' });
  assert.deepEqual(await lint(), []);
});

test('a report underlines the read', async () => {
  const lint = linter(folder());
  const [message] = await lint.messages("\ufeff// a\ruse('😀é', process.env.NEW_KEY);");
  assert.deepEqual([message.line, message.column, message.endColumn], [2, 12, 31]);
});

test('a broken or private template is one message, without its text', async () => {
  const both = { 'envsync/no-direct-access': 'error' };
  const conflicted = folder({ '.env.example': '<<<<<<< HEAD\nA=1\n=======\nA=2\n>>>>>>> x\n' });
  assert.deepEqual(await linter(conflicted, both)('use(process.env.A)'), [
    '1: envsync cannot check this file: .env.example:1: unresolved merge conflict',
  ]);
  assert.deepEqual(await linter(conflicted)('use(1)'), []);

  const linked = repository({ '.env': `TOKEN=${fakeSecret()}\n` });
  symlinkSync('.env', linked.path('.env.example'));
  assert.match((await linter(linked)('use(process.env.TOKEN)'))[0], /links to a private file/);
});

test('a path cannot carry a terminal escape into a message', async () => {
  const project = repository({ 'a\u001b[2J\n::error/.env.example': '' });
  assert.deepEqual(await linter(project)('use(process.env.NEW_KEY)'), [
    '1: NEW_KEY is not documented. Add it to a\\u001b[2J\\n::error/.env.example.',
  ]);
});

test('direct access is reported outside the allowed files', async () => {
  const code = `use(process.env.PORT, process.env.NODE_ENV);
use(process.env[name]);
const get = (key) => process.env[key];
use(get('HOST_NAME'), setting('OTHER_KEY'), config.env.PORT);`;
  const project = repository({ 'envsync.config.json': '{ "wrappers": ["setting"] }' });
  const lint = linter(project, directOnly({ allow: ['./config/**'] }));
  assert.deepEqual(await lint(code), [
    '1: PORT is read directly. Read it in an allowed file, and import it from there.',
    '2: The environment is read directly. Read it in an allowed file, and import from there.',
    '4: HOST_NAME is read directly. Read it in an allowed file, and import it from there.',
  ]);
  assert.deepEqual(await lint(code, 'config/env.js'), []);
});

test('the allowed files are those of schemaFiles, or else those that declare a schema', async () => {
  const code = `import { cleanEnv, port } from 'envalid';
export const env = cleanEnv(process.env, { PORT: port() });
use(process.env.EXTRA);`;
  assert.deepEqual(await linter(folder(), directOnly())(code), []);
  const lint = linter(folder({ 'envsync.config.json': '{ "schemaFiles": ["src/env.js"] }' }), directOnly());
  assert.deepEqual(await lint(code, 'src/env.js'), []);
  assert.match((await lint(code)).join('\n'), /^3: EXTRA is read directly[^\n]*$/);
});

for (const [name, config, flags] of [
  ['eslint.config.mjs', "import envsync from 'envsync/eslint';\nexport default", ['--concurrency', '2']],
  ['eslint.config.cjs', "const envsync = require('envsync/eslint');\nmodule.exports =", []],
]) {
  test(`the eslint command loads the plugin from ${name}, and ends`, () => {
    const project = repository({
      [name]: `${config} [envsync.configs.recommended, { plugins: { envsync } }];\n`,
      '.env.example': '# Fine.\nGOOD=\n',
      'a.js': 'use(process.env.GOOD);\n',
      'b.js': 'use(process.env.NEW_KEY);\n',
    });
    mkdirSync(project.path('node_modules'));
    symlinkSync(PACKAGE_ROOT, project.path('node_modules/envsync'));
    const binary = join(PACKAGE_ROOT, 'node_modules/eslint/bin/eslint.js');
    const { status, stdout, output } = project.run(process.execPath, [binary, ...flags, '.']);
    assert.match(
      stdout,
      /1:5 +error +NEW_KEY is not documented.* envsync\/no-undocumented\n\n.*1 problem/,
      output,
    );
    assert.equal(status, 1);
  });
}
