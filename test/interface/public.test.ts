// Programs are written against all of this. An addition goes into `public.json`; nothing leaves it.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { COMMAND_GROUPS } from '../../src/cli/command-groups.js';
import { DEFAULT_CONFIG } from '../../src/project/config.js';
import { AUDIT_RULES, CHECK_RULES } from '../../src/rules/finding.js';
import { folder, PACKAGE_ROOT, repository } from '../support/sandbox.js';

const readJson = (path) => JSON.parse(readFileSync(join(PACKAGE_ROOT, path), 'utf8'));
const PINNED = readJson('test/interface/public.json');
const COMMANDS = COMMAND_GROUPS.flatMap(({ commands }) => commands.map(({ name }) => name));

/** Every field of a result, as `findings[].rule`. */
function fieldsOf(value, path = '') {
  if (Array.isArray(value) && value.length > 0) return value.flatMap((item) => fieldsOf(item, `${path}[]`));
  if (value === null || typeof value !== 'object' || Array.isArray(value)) return [path];
  return Object.entries(value).flatMap(([name, inner]) => fieldsOf(inner, path ? `${path}.${name}` : name));
}

test('the exports', async () => {
  const exports = {};
  for (const entry of ['envsync', 'envsync/runtime', 'envsync/eslint'])
    exports[entry] = Object.keys(await import(entry)).join(' ');
  assert.deepEqual(exports, PINNED.exports);
});

test('the commands and their flags, with help that fits 80 columns', () => {
  const project = folder();
  const flags = {};
  for (const name of COMMANDS) {
    const { stdout } = project.envsync(name, '--help');
    assert.ok(
      stdout.split('\n').every((line) => line.length <= 80),
      stdout,
    );
    flags[name] = stdout
      .match(/(?<=^ {2})-\S+( --\S+)?/gm)
      .join(' ')
      .replaceAll(', ', ',');
  }
  assert.deepEqual(flags, PINNED.flags);
});

test('the settings and rules, which the JSON Schema lists too', () => {
  const { properties } = readJson('schema.json');
  const settings = Object.keys(DEFAULT_CONFIG).filter((name) => name !== 'file');
  assert.deepEqual(
    [settings.join(' '), [...CHECK_RULES, ...AUDIT_RULES].join(' ')],
    [PINNED.settings, PINNED.rules],
  );
  assert.deepEqual(Object.keys(properties), ['$schema', ...settings]);
  assert.equal(properties.rules.propertyNames.enum.join(' '), PINNED.rules);
});

test('the JSON fields', () => {
  const project = repository({
    '.env.example': 'OLD=\n# The port.\nPORT=1\nGONE=1\nOFF=1\nDATABASE_URL=\n',
    '.env': 'OLD=1\nPORT=1\nEXTRA=1\nREAD=1\nDB_URL=x\n# OFF=2\n',
    'app.js': 'use(process.env.PORT, process.env.READ, process.env[`FLAG_${pick()}`]);\n',
  });
  project.commit({ '.env.example': project.read('.env.example').slice('OLD=\n'.length) });
  const fields = {};
  for (const call of Object.keys(PINNED.json))
    fields[call] = [...new Set(fieldsOf(project.json(...call.split(' '))))].join(' ');
  assert.deepEqual(fields, PINNED.json);
  assert.deepEqual(new Set(Object.keys(fields).map((call) => call.split(' ')[0])), new Set(COMMANDS));
});
