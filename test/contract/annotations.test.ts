import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { readAnnotations, spellArgument } from '../../src/contract/annotations.js';
import { readContract } from '../../src/contract/contract.js';
import { commentLines } from '../../src/contract/key-block.js';
import { plainSpec } from '../../src/contract/key-spec.js';
import { validateValues } from '../../src/contract/validate.js';
import { parseDocument, parseText } from '../../src/dotenv/document.js';
import { PROPERTY_RUNS } from '../support/arbitraries.js';

const read = (text) => readContract(parseText(text));
const problemsOf = (text) =>
  read(text).problems.map(({ line, severity, message, hint }) => `${line} ${severity} ${message} | ${hint}`);

/** What a template says about K beyond a bare `K=`. */
function said(text) {
  assert.deepEqual(problemsOf(text), [], text);
  const { line: _line, typeText: _text, ...spec } = read(text).keys.get('K');
  const plain = plainSpec('K');
  return Object.fromEntries(
    Object.entries(spec).filter(([name, value]) => JSON.stringify(value) !== JSON.stringify(plain[name])),
  );
}

test('annotations, as people and other tools spell them', () => {
  const port = { type: { name: 'port' } };
  const cases = {
    '# @required @prompt "Database URL"': { required: true, prompt: 'Database URL' },
    '# @optional @generate 32': { optional: true, generate: 32, sensitive: true },
    '#@required, @public': { required: true, sensitive: false },
    '## @required=false @sensitive=false': { optional: true, sensitive: false },
    '# @required: false': { optional: true },
    '# @required false': { optional: true },
    '# @type = port': port,
    '# @type: port': port,
    '#\t@type Port\u00a0': port,
    '# @type=port.': port,
    '# @type=int (min=1)': { type: { name: 'int', min: 1 } },
    '# @type=enum( a ,b, )': { type: { name: 'enum', choices: ['a', 'b'] } },
    '# @type=enum(“a b”, ‘c’)': { type: { name: 'enum', choices: ['a b', 'c'] } },
    '# @type="port"': port,
    '# @type="int(min=1)"': { type: { name: 'int', min: 1 } },
    '# @example=a@example.com @prompt': { example: 'a@example.com', prompt: true },
    '# @example="say \\"hi\\" @required"': { example: 'say "hi" @required' },
    '# @deprecated use OTHER instead @optional': { deprecated: 'use OTHER instead', optional: true },
    '# @deprecated': { deprecated: true },
    '# @renamedFrom=A @renamedFrom(B, C)': { renamedFrom: ['A', 'B', 'C'] },
    '# @requiredIf(A=b)': { conditions: [{ kind: 'key', key: 'A', values: ['b'], negated: false }] },
    '# @requiredIf A': { conditions: [{ kind: 'key', key: 'A', values: [], negated: false }] },
    '# One.\n#\n# Two.\n# @optional - three': { description: 'One. Two. three', optional: true },
    '# @type=port @optional (only for mail)': { description: '(only for mail)', optional: true, ...port },
    '# Section\n\n# --- Mail ---': {},
    '# @defaultSensitive=true\n': { sensitive: true },
    '# @defaultSensitive=inferFromPrefix(K)\n': { sensitive: false },
  };
  for (const [comment, expected] of Object.entries(cases))
    assert.deepEqual(said(`${comment}\nK=`), expected, comment);
});

test('annotations after a value, and on a key that stands twice', () => {
  assert.deepEqual(said('K=1 # @required'), { defaultValue: '1', required: true });
  assert.deepEqual(said('# K=1 # How many'), { active: false, defaultValue: '1', description: 'How many' });
  assert.deepEqual(said('K=ab#cd'), { defaultValue: 'ab' });
  assert.deepEqual(said('# Why.\n# @required\n# K=1\nK=2\n# K=3'), {
    defaultValue: '2',
    description: 'Why.',
    required: true,
  });
});

test('what belongs to other tools passes quietly', () => {
  for (const comment of [
    '@docsUrl=https://example.com @icon="a:b" @plugin(@scope/name)',
    '@generated @see the guide (unclosed',
    '@docs(unclosed',
    '@types/node needs it',
    '@example.com addresses only',
    'Ask @alice or a@example.com',
    '@type=isoDate',
    '@type=opServiceAccountToken',
    '@type=url(noTrailingSlash=true, allowedDomains=[a, b])',
    '@type=string(minLength=if(eq($MODE, a), 32, 8))',
    '@required=eq($MODE, a) @sensitive={preventLeaks=false}',
    '@code @more @local @secret @default=1 @param x @private',
  ]) {
    assert.deepEqual(problemsOf(`# ${comment}\nK=`), [], comment);
  }
});

test('near misses and bad arguments are reported with their line', () => {
  const cases = {
    '@requird': 'warning unknown annotation @requird | Did you mean @required?',
    '@Sensitive': 'warning unknown annotation @Sensitive | Did you mean @sensitive?',
    '@required_if(A)': 'warning unknown annotation @required_if | Did you mean @requiredIf?',
    '@type=prot': 'error @type: unknown type prot | Did you mean port?',
    '@type=': 'error @type: the type is missing',
    '@type=enum()': 'error @type: enum needs choices',
    '@type=enum(a|b)': 'error @type: choices are separated by commas',
    '@type=enum(a, b': 'error @type: a bracket is not closed',
    '@type=int(mni=1)': 'error @type: int has no option mni | Did you mean min?',
    '@type=int(min=x)': 'error @type: min must be a number',
    '@type=int(min=2, max=1)': 'error @type: min is above max',
    '@type=int(1, 2)': 'error @type: the options of int need names | int takes min=, max=.',
    '@type=ip(version=5)': 'error @type: version must be 4 or 6',
    '@type=string(matches="(")': 'error @type: matches is not a valid regular expression',
    [`@type=${'array('.repeat(100_000)}`]: 'error @type: its brackets are nested too deeply',
    '@prompt "open': 'error @prompt: a quote is not closed',
    '@generate=0': 'error @generate: expected 1 to 4096 bytes',
    '@required=maybe': 'error @required: expected true or false',
    '@required=forEnv()': 'error @required: expected forEnv(…) with the names of modes',
    '@required=forenv(a)': 'error @required: expected forEnv(…)',
    '@requiredIf()': 'error @requiredIf: the key is missing | Write @requiredIf(KEY, value).',
    '@sensitive @public': 'error @public: the key is also marked sensitive',
    '@mode(a, b)': 'error @mode: expected a mode and the one that it extends',
    '@mode(a, extends=b) @mode(b, extends=a)': 'error @mode: a extends itself',
    'The port. @type=port': 'warning @type is ignored after other words',
    '@required\n': 'warning @required belongs to no key',
  };
  for (const [comment, expected] of Object.entries(cases)) {
    assert.deepEqual(
      problemsOf(`A=\n# ${comment}\nK=`).map((problem) => problem.slice(0, expected.length + 2)),
      [`2 ${expected}`],
    );
  }
});

test('annotations that contradict each other', () => {
  const messages = (comment) =>
    read(`# @type=enum(a, b)\nCACHE=\n# ${comment}\nK=`).problems.map(({ message }) => message);
  assert.deepEqual(messages('@required @optional'), ['marked both @required and @optional']);
  assert.deepEqual(messages('@generate @type=port'), ['@generate cannot make a value of type port']);
  assert.deepEqual(messages('@type=port @equals=x'), ['@equals names a value that the type does not allow']);
  assert.deepEqual(messages('@requiredIf(CACHE, c)'), ['its condition names a value that CACHE cannot have']);
  assert.deepEqual(messages('@requiredIf(CAHCE, a)'), [
    'its condition names CAHCE, which is not in the template',
  ]);
  assert.deepEqual(messages('@requiredIf(DEPLOYED)'), []);
});

test('line ends and encodings change nothing', () => {
  const text = '# @defaultSensitive=true\n\n# Où.\n# @required @type=enum(é, b)\nK=é # @example=b\n';
  for (const bytes of [
    Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`),
    Buffer.from(text.replaceAll('\n', '\r')),
    Buffer.from(`\ufeff${text}`, 'utf16le'),
  ]) {
    assert.deepEqual(readContract(parseDocument(bytes)), read(text));
  }
});

test('huge comments and templates are read', () => {
  for (const piece of [
    ' ',
    '#',
    '@a ',
    '@required ',
    '@example a ',
    ' @',
    '"',
    '(',
    '@type=int(min=1) ',
    '@requiredIf(K) ',
    'a',
  ]) {
    for (const start of ['', '@type=', '@type=enum(', '@prompt ', '@optional ', '@generate']) {
      assert.equal(read(`# ${start}${piece.repeat(20_000)}!\nK=`).keys.size, 1);
    }
  }
  const many = Array.from({ length: 20_000 }, (_, at) => `# @requiredIf(OTHER_${at})\nKEY_${at}=\n`);
  assert.equal(read(many.join('')).keys.size, 20_000);
});

const PIECES = [
  ...[
    '@required',
    '@optional',
    '@type',
    '@type=',
    '@requiredIf(',
    '@equals(',
    '@mode(',
    '@generate',
    '@prompt',
    '@example',
    '@public',
    '@sensitive',
    '@defaultRequired',
    '@defaultSensitive',
    '@renamedFrom',
    '@deprecated',
    '@',
    '@constructor',
  ],
  ...[
    'enum(',
    'array(',
    'string(',
    'int',
    'path(',
    'duration(',
    'forEnv(',
    'extends=',
    'matches=',
    'min=',
    'separator=',
    'unique',
    '__proto__',
    'K',
    'true',
    '1',
    '${K}',
  ],
  ...[
    ' ',
    ' ',
    '=',
    ',',
    '(',
    ')',
    ')',
    '[',
    ']',
    '{',
    '"',
    "'",
    '`',
    '“',
    '”',
    '\\',
    '/',
    '#',
    ':',
    ';',
    '.',
    '---',
    '\t',
    'é',
    '😀',
  ],
];
const comment = fc
  .array(fc.constantFrom(...PIECES), { maxLength: 14, size: 'max' })
  .map((pieces) => pieces.join(''));

test('any comment gives a contract that can judge any value, and leaves the next key alone', () => {
  fc.assert(
    fc.property(comment, comment, comment, (first, second, value) => {
      const contract = read(`# ${first}\n# ${second}\nK=\n# @required @type=port\nNEXT=`);
      assert.deepEqual(
        [contract.keys.get('NEXT').required, contract.keys.get('NEXT').type],
        [true, { name: 'port' }],
      );
      for (const { line, message, hint } of contract.problems) assert.ok(line <= 3 && message && hint);
      for (const { message } of validateValues(contract, new Map([['K', `${value}§`]]), { mode: 'K' }))
        assert.ok(!message.includes('§'));
    }),
    PROPERTY_RUNS,
  );
});

test('any text can be written as an argument, and as a description', () => {
  fc.assert(
    fc.property(comment, (text) => {
      const spelled = spellArgument(text);
      const { annotations, prose } = readAnnotations(
        `@a=${spelled} @b(${spelled}, x=${spelled}) @c=${spelled}`,
      );
      assert.deepEqual(
        [annotations.flatMap(({ args }) => args.map((argument) => argument.text)), prose],
        [[text, text, text, text], ''],
      );

      const { description = '', ...rest } = said(`${commentLines(text, []).join('\n')}\nK=`);
      assert.deepEqual(rest, {});
      assert.ok(description.includes(text.replace(/\t+/g, ' ').trim()));
    }),
    PROPERTY_RUNS,
  );
});
