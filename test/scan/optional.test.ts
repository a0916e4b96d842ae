import assert from 'node:assert/strict';
import { test } from 'node:test';
import { scanFiles } from './support.js';

const LONG = "    log('a line that makes this block large enough to be left out');\n".repeat(6);
const joi = (keys, options = '{}') =>
  `import Joi from 'joi';\nJoi.object({ ${keys} }).validate(process.env, ${options});`;

/** A file, its text, and its keys in order. `?` marks the optional ones. */
const ROWS = [
  ['a.ts', 'if (!process.env.A) throw new Error();', 'A'],
  ['a.ts', 'if (!process.env.A || !process.env.B?.trim()) { log(); process.exit(1); }', 'A B'],
  [
    'a.ts',
    "if (process.env.A === undefined) throw e; if (typeof process.env.B !== 'string') throw e;",
    'A B',
  ],
  ['a.ts', 'if (process.env.A) use(); else { throw e; }', 'A'],
  ['a.ts', `function f() {\n  if (!process.env.A) {\n${LONG}    throw e;\n  }\n}\n`, 'A'],
  ['a.ts', "if (process.env.A) throw e; if (process.env.B === 'off') throw e;", 'A? B?'],
  ['a.ts', 'if (!process.env.A && !process.env.B) throw e;', 'A? B?'],
  ['a.ts', 'if (!(process.env.A || process.env.B)) throw e;', 'A? B?'],
  ['a.ts', 'if (!process.env.A) { if (strict) throw e; } if (!process.env.B) process.exit(0);', 'A? B?'],
  ['a.ts', 'const v = process.env.A; if (v) use(v);', 'A?'],
  ['a.ts', 'const { A, B } = process.env; A && use(A); use(B);', 'A? B'],
  ['a.ts', `const v = process.env.A;\nexport function f() {\n${LONG}  if (v) use();\n}\n`, 'A?'],
  ['a.ts', 'const v = process.env.A; if (!v) throw e;', 'A'],
  ['a.ts', 'const v = process.env.A; connect(v); if (v) log();', 'A'],
  ['a.ts', 'const v = process.env.A; function f(v) { if (v) log(); } connect(v);', 'A'],
  ['a.py', 'import os\nif not os.getenv("A"):\n    raise E()\nb = os.getenv("B")\nif b:\n    use(b)', 'A B?'],
  ['a.py', 'import os\na = os.getenv("A")\nif a is None:\n    raise E()', 'A'],
  ['a.rb', "raise 'no' unless ENV['A']\nraise 'no' if ENV['B'].blank?\nraise 'no' if ENV['C']", 'A B C?'],
  [
    'a.py',
    'import os\nif "A" not in os.environ:\n    raise E()\nif "B" in os.environ:\n    raise E()',
    'A B?',
  ],
  ['a.py', 'import os\nif "A" not in os.environ:\n    log()\nb = "B" not in os.environ', 'A? B?'],
  [
    'a.ts',
    "if (!('AA' in process.env)) throw e; if (!Object.hasOwn(process.env, 'BB')) throw e; if ('CC' in process.env) use();",
    'AA BB CC?',
  ],
  ['a.rb', "raise 'no' unless ENV.key?('A')\nuse if ENV.key?('B')", 'A B?'],
  ['a.php', "<?php if (getenv('A') === false) { throw new E(); }", 'A'],
  [
    'a.go',
    'package p\nimport "os"\nfunc f() error {\na := os.Getenv("A")\nif a == "" {\nreturn errors.New("no")\n}\nif b := os.Getenv("B"); b != "" {\nuse(b)\n}\n}\n',
    'A B?',
  ],
  [
    'a.ts',
    joi('AA: Joi.string(), BB: Joi.string().required().min(1), CC: Joi.number().exist()'),
    'AA? BB CC',
  ],
  ['a.ts', joi('AA: Joi.string()', "{ presence: 'required' }"), 'AA'],
  ['a.ts', "import { z } from 'zod'; z.object({ AA: z.string() }).parse(process.env);", 'AA'],
];

for (const [file, text, expected] of ROWS) {
  test(`${expected} in ${JSON.stringify(text.replace(LONG, '…'))}`, async () => {
    const { reads } = await scanFiles({ [file]: text });
    assert.equal(reads.map(({ key, optional }) => (optional ? `${key}?` : key)).join(' '), expected);
  });
}
