import assert from 'node:assert/strict';
import { test } from 'node:test';
import { mentionedKeys, parseDocument, parseText } from '../../src/dotenv/document.js';
import { findSyntaxProblems } from '../../src/dotenv/problems.js';
import { fakeGithubToken, fakePem, fakeSecret } from '../support/secrets.js';

const problemsIn = (text) => findSyntaxProblems(parseText(text)).map(({ kind, line }) => `${kind} ${line}`);
const keysIn = (text) => [...mentionedKeys(parseText(text))];

test('a commented-out key is told from prose', () => {
  const keys = [
    '# A=1',
    '#B=',
    '## C="x y z."',
    '# export D=1',
    '# app.baseURL = x',
    '# E=My App # name',
    '# F={"a": 1, "b": 2}',
  ];
  assert.deepEqual(keysIn(keys.join('\n')), ['A', 'B', 'C', 'D', 'app.baseURL', 'E', 'F']);
  const prose = [
    '# Set A=1 to debug',
    '#   B=1',
    '# C=1 turns the cache on.',
    '# D=1 npm start',
    '# true = on',
    '# E==2',
    '# ====',
    '# 0=off',
  ];
  assert.deepEqual(keysIn(prose.join('\n')), []);
});

test('what breaks a file is reported by line', () => {
  assert.deepEqual(problemsIn('A=1\n<<<<<<< HEAD\nB=1\n=======\nB=2\n>>>>>>> other\n'), ['conflict 2']);
  assert.deepEqual(problemsIn('A=1\nB="open\nC=2\nD=3"\n'), ['unclosed-quote 2']);
  assert.deepEqual(problemsIn('B="open\nc="\n'), ['unclosed-quote 1']);
  assert.deepEqual(problemsIn(`A=1\nKEY=${fakePem()}\nB=2\n`), ['unquoted-pem 2']);
  assert.deepEqual(problemsIn(`KEY="${fakePem()}\nB=2\n`), ['unquoted-pem 1']);
  assert.deepEqual(problemsIn('A:\nB=1\n'), ['swallowed-line 1']);
  assert.deepEqual(problemsIn('A=1\nB\0=\x002\n'), ['binary 2']);
  assert.deepEqual(problemsIn('A=1\nnot a key\n'), ['stray-line 2']);
});

test('values that span lines on purpose are no problem', () => {
  for (const value of [
    `"${fakePem()}"`,
    `'${fakePem()}\n'`,
    '`[\n  {"a": 1}\n]`',
    '"one\ntwo"',
    '"\nINNER=1\n"',
    '"-----BEGIN KEY-----..."',
  ]) {
    assert.deepEqual(problemsIn(`A=${value}\nB=2\n`), [], value);
  }
});

test('no line of a secret is ever taken for a key', () => {
  for (let seed = 0; seed < 300; seed++) {
    const pem = fakePem(`pem ${seed}`);
    const wrapped = `${fakeSecret(`a${seed}`, 64)}\n${fakeSecret(`b${seed}`, 64)}\n${fakeSecret(`c${seed}`, 2 + (seed % 60))}=`;
    assert.deepEqual(keysIn(`KEY=${pem}\nNEXT=\n`), ['KEY', 'NEXT']);
    assert.deepEqual(keysIn(`KEY=${pem}\nNEXT=\n`.replace(/^/gm, '# ')), ['KEY', 'NEXT']);
    assert.deepEqual(keysIn(`KEY=${wrapped}\nNEXT_KEY=\n`), ['KEY', 'NEXT_KEY'], wrapped);
  }
});

test('unusual names are still keys', () => {
  const names = [
    'ConnectionStrings__DefaultConnection',
    'myApiKeyForS3',
    'OAuth2ClientId',
    'S3_v4_URL',
    'app.dbURL',
    'x',
  ];
  assert.deepEqual(keysIn(names.map((name) => `${name}=\n`).join('')), names);
  assert.deepEqual(keysIn(`TOKEN=${fakeSecret('long', 64)}\nS3BUCKET=\nport=\n`), [
    'TOKEN',
    'S3BUCKET',
    'port',
  ]);
});

test('UTF-16 is read with or without a byte-order mark', () => {
  for (const mark of ['\ufeff', '']) {
    const little = Buffer.from(`${mark}A=é\r\nB=2\r\n`, 'utf16le');
    for (const bytes of [little, Buffer.from(little).swap16()])
      assert.equal(parseDocument(bytes).entries.get('A').value, 'é');
  }
});

test('a token on a line of its own, or noted down in front of a colon, is no key', () => {
  for (let seed = 0; seed < 200; seed++) {
    const lines = [
      `TOTP=\n${fakeSecret(seed, 31, 'ABCDEFGHIJKLMNOPQRSTUVWXYZ234567').replace(/^./, '2')}=`,
      `${fakeSecret(seed, 40, '0123456789abcdef')}=`,
      `${fakeSecret(seed, 43)}=`,
      `${fakeGithubToken(seed)}: github`,
      `LONG=${fakeSecret(seed, 60)}\n${fakeSecret(`tail${seed}`, 11)}=`,
      `SPLIT=${fakeSecret(seed, 20)}\\\n${fakeSecret(`rest${seed}`, 9)}=`,
    ];
    assert.deepEqual(keysIn(`${lines.join('\n')}\n`), ['TOTP', 'LONG', 'SPLIT'], lines.join('\n'));
  }
});

test('a file that mixes UTF-8 and UTF-16 is broken, whichever comes first or is longer', () => {
  const wide = (text) => Buffer.from(text, 'utf16le');
  const long = `LONG=${'x'.repeat(200)}\r\n`;
  for (const parts of [
    [Buffer.from('A=1\n'), wide(long)],
    [wide(`\ufeff${long}`), Buffer.from('A=1\n')],
  ]) {
    assert.deepEqual(
      findSyntaxProblems(parseDocument(Buffer.concat(parts))).map(({ kind }) => kind),
      ['binary'],
    );
  }
  assert.equal(parseDocument(wide('\ufeffA=上海丽江\n')).entries.get('A').value, '上海丽江');
});
