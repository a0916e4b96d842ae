import assert from 'node:assert/strict';
import { test } from 'node:test';
import dotenv from 'dotenv';
import { repository } from '../support/sandbox.js';
import { fakeSecret } from '../support/secrets.js';
import { converse, KEYS, NEEDS_TERMINAL } from '../support/terminal.js';

const { enter, down, interrupt, endOfInput, clear } = KEYS;
const FILES = { '.env.example': 'A=1\n', '.env': 'A=2\n' };

test('add asks for the details and the value', NEEDS_TERMINAL, async () => {
  const project = repository(FILES);
  const { status } = await converse(project, 'envsync add CACHE', [
    ['What is CACHE for?', `The store.${enter}`],
    ['Its type', down.repeat(9) + enter],
    ['Its choices', `file, redis${enter}`],
    ['Must it have a value?', 'y'],
    ['Is it a secret?', enter],
    ['Its default', `disk${enter}`],
    ['expected one of file, redis', `${clear}file${enter}`],
    ['(skip)', down + enter],
  ]);
  assert.equal(status, 0);
  assert.equal(
    project.read('.env.example'),
    'A=1\n\n# The store.\n# @required @type=enum(file, redis)\nCACHE=file\n',
  );
  assert.equal(project.read('.env'), 'A=2\nCACHE=redis\n');
});

test('a secret is hidden as it is typed, and reads back the same', NEEDS_TERMINAL, async () => {
  const project = repository(FILES);
  const secret = ` ${fakeSecret()} #"é$HOME\\n`;
  const { screen } = await converse(project, 'envsync add API_TOKEN --required', [
    ['API_TOKEN', `'"\`#\\n${enter}`],
    ['no way to write', secret + enter],
  ]);
  assert.equal(dotenv.parse(project.read('.env')).API_TOKEN, secret);
  assert.ok(!screen.includes(fakeSecret().slice(0, 4)));
});

for (const [name, key] of Object.entries({ 'Ctrl-C': interrupt, 'Ctrl-D': endOfInput })) {
  test(`${name} writes nothing`, NEEDS_TERMINAL, async () => {
    const project = repository(FILES);
    const { status, screen } = await converse(project, 'envsync add PORT --type port', [
      ['Expected a port', key],
    ]);
    assert.equal(status, 2);
    assert.match(screen, /nothing was written/);
    assert.deepEqual([project.read('.env.example'), project.read('.env')], Object.values(FILES));
  });
}
