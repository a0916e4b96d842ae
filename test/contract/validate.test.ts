import assert from 'node:assert/strict';
import { homedir } from 'node:os';
import { test } from 'node:test';
import { readContract } from '../../src/contract/contract.js';
import { generateSecret } from '../../src/contract/generate.js';
import { createResolver, isLiteral } from '../../src/contract/resolve.js';
import { evaluateValues, isRequired, modeChain, validateValues } from '../../src/contract/validate.js';
import { parseText } from '../../src/dotenv/document.js';
import { RULE_CASES, TYPE_CASES } from './cases.js';

const contract = (text) => readContract(parseText(text));
const valuesOf = (object) => new Map(Object.entries(object));
const judge = (type, text, options) =>
  evaluateValues(contract(`# @type=${type}\nK=`), valuesOf({ K: text }), options);

for (const [type, valid, invalid, message] of TYPE_CASES) {
  test(`@type=${type}`, () => {
    assert.deepEqual(contract(`# @type=${type}\nK=`).problems, []);
    for (const [text, value] of Object.entries(valid)) {
      assert.deepEqual(judge(type, text), { problems: [], converted: valuesOf({ K: value }) }, text);
    }
    for (const text of invalid) {
      assert.deepEqual(
        judge(type, text).problems,
        [{ rule: 'invalid', severity: 'error', key: 'K', message }],
        text,
      );
    }
  });
}

test('presence, conditions, modes and references', () => {
  for (const [template, env, mode, expected] of RULE_CASES) {
    const entries = [...parseText(env).entries.values()];
    const literal = new Set(entries.filter(isLiteral).map(({ key }) => key));
    const problems = validateValues(
      contract(template),
      new Map(entries.map(({ key, value }) => [key, value])),
      { mode, literal },
    );
    assert.deepEqual(contract(template).problems, []);
    assert.deepEqual(
      problems.map(({ severity, rule, key, message }) => `${severity} ${rule} ${key}: ${message}`),
      expected,
      `${template}\n--\n${env}`,
    );
  }
});

test('an absolute path starts from the given folder, or from home', () => {
  assert.equal(judge('path(absolute=true)', 'data', { folder: '/app' }).converted.get('K'), '/app/data');
  assert.equal(judge('path(absolute=true)', '~/data').converted.get('K'), `${homedir()}/data`);
});

test('only, isRequired and modeChain', () => {
  const read = contract(
    '# @mode(c, extends=b) @mode(b, extends=a)\n\nA=\n# @requiredIf(A) @required=forEnv(a)\nB=',
  );
  const spec = read.keys.get('B');
  assert.deepEqual(modeChain(read, 'c'), ['a', 'b', 'c']);
  assert.deepEqual(modeChain(read, undefined), []);
  assert.deepEqual(
    [
      isRequired(read, spec, new Map()),
      isRequired(read, spec, new Map(), 'c'),
      isRequired(read, spec, valuesOf({ A: 'x' })),
    ],
    [false, true, true],
  );
  assert.deepEqual(validateValues(read, new Map(), { only: new Set(['B']) }), []);
});

test('references resolve as in a shell, and what is no reference stays', () => {
  const cases = {
    '${A}-$AA': 'a-aa',
    '${NONE:-d}${EMPTY:-d}${EMPTY-d}${A:-d}': 'dda',
    '${A:+yes}${NONE:+no}${A:?why}': 'yesa',
    '${NONE:-${NEITHER:-${A}}}}': 'a}',
    '${HOME}/x': '/home/me/x',
    '${K:-own}': 'own',
    '\\${A} pa$$word $1 $NONE ${ ${A:-open': '${A} pa$$word $1 $NONE ${ ${A:-open',
    '${constructor:-x}': 'x',
  };
  for (const [value, text] of Object.entries(cases)) {
    const resolve = createResolver(valuesOf({ K: value, A: 'a', AA: 'aa', EMPTY: '' }), {
      ambient: { HOME: '/home/me' },
    });
    assert.deepEqual([resolve('K').text, resolve('K').fault], [text, undefined], value);
  }
});

test('a very long chain of references resolves', () => {
  const values = new Map(Array.from({ length: 50_000 }, (_, at) => [`K${at}`, `\${K${at + 1}}`])).set(
    'K50000',
    '80',
  );
  assert.equal(evaluateValues(contract('# @type=port\nK0='), values).converted.get('K0'), 80);
});

test('references that multiply are stopped, and spare the other keys', () => {
  const values = new Map(Array.from({ length: 60 }, (_, at) => [`K${at}`, `\${K${at + 1}}`.repeat(10)]))
    .set('K60', 'x')
    .set('B', '${K60}');
  assert.deepEqual(
    validateValues(contract('K0=\nB='), values).map(({ key, message }) => `${key}: ${message}`),
    ['K0: its references expand to too much text'],
  );
});

test('a pattern that backtracks without end is cut off', () => {
  const [{ message }] = judge('string(matches=^(a+)+$)', `${'a'.repeat(60)}!`).problems;
  assert.equal(message, 'the pattern /^(a+)+$/ took too long and was cut off; simplify it');
});

test('every type copes with a huge value', () => {
  for (const [type] of TYPE_CASES) {
    for (const piece of ['1', ' 1', 'a.', '[', '${A:-', 'a://']) {
      const { problems, converted } = judge(type, `${piece.repeat(50_000)}!`);
      assert.equal(problems.length + converted.size, 1);
      assert.doesNotMatch(problems[0]?.message ?? '', /cut off/);
    }
  }
});

test('generated secrets are fresh, and fit their key', () => {
  const shapes = {
    '@generate': /^[\w+/]{43}=$/,
    '@generate 16': /^[\w+/]{22}==$/,
    '@generate(8, hex)': /^[\da-f]{16}$/,
    '@generate(30, base64url)': /^[\w-]{40}$/,
    '@generate @type=uuid': /^[\da-f-]{36}$/,
    '@generate @type=string(startsWith=base64:)': /^base64:[\w+/]{43}=$/,
    '@generate=8 @type=string(minLength=64, maxLength=64)': /^[\w+/]{64}$/,
    '@generate @type=string(maxLength=20)': /^[\w+/]{20}$/,
  };
  for (const [annotations, shape] of Object.entries(shapes)) {
    const read = contract(`# ${annotations}\nK=`);
    const secret = generateSecret(read.keys.get('K'));
    assert.match(secret, shape);
    assert.notEqual(secret, generateSecret(read.keys.get('K')));
    assert.deepEqual(validateValues(read, valuesOf({ K: secret })), []);
  }
});
