import assert from 'node:assert/strict';
import { test } from 'node:test';
import dotenv from 'dotenv';
import { changesHowProgramsStart, shellEffectOf } from '../../src/contract/hazards.js';
import { adopted, colleagueBranch, said } from '../support/team.js';

/** Checks out a branch with these lines added, and returns the message. Nothing may be said twice. */
function arrive(me, lines) {
  colleagueBranch(me, 'theirs', { '.env.example': `${me.read('.env.example')}${lines}\nFINE=1\n` });
  const message = said(me.git('checkout', 'theirs'));
  me.git('checkout', 'main');
  assert.equal(said(me.git('checkout', 'theirs')), '');
  return message;
}

const keysIn = (me, file = '.env') => Object.keys(dotenv.parse(me.read(file)));

test('an older gap is named once, and left to a manual sync', () => {
  const me = adopted({ '.env.example': 'A=1\nGAP=1\n' });
  assert.match(arrive(me, ''), /still missing: GAP\n.*envsync sync/);
  assert.deepEqual(keysIn(me), ['A', 'FINE']);
  me.envsync('sync');
  assert.deepEqual(keysIn(me), ['A', 'GAP', 'FINE']);
});

test('a key that the user deleted is never added back, even after another install', () => {
  const me = adopted();
  arrive(me, '');
  me.write({ '.env': 'A=1\n' }).git('checkout', 'main');
  me.envsync('install');
  me.git('checkout', 'theirs');
  assert.equal(me.read('.env'), 'A=1\n');
});

test('a key that would override another env file is not added', () => {
  const me = adopted({ '.env.local': 'A=1\n', '.env.development': 'URL=dev\n' });
  me.run('rm', ['.env']);
  assert.match(arrive(me, 'URL='), /would override another env file: URL/);
  assert.deepEqual(keysIn(me, '.env.local'), ['A', 'FINE']);
});

test('a key that changes how programs start, or that a shell would execute, is not added', () => {
  const me = adopted();
  const message = arrive(
    me,
    'NODE_OPTIONS=--require=./x.js\nRUN=$(touch ran)\nmy-key=1\nTITLE=My App\nDSN=db://h?a=1&b=2',
  );
  assert.match(
    message,
    /changes how programs start: NODE_OPTIONS\n.*a shell would execute it: RUN, my-key\n/,
  );
  assert.equal(me.read('.env'), 'A=1\nTITLE="My App"\nDSN="db://h?a=1&b=2"\nFINE=1\n');
  assert.equal(me.run('sh', ['-ec', '. ./.env; echo "$TITLE"']).output, 'My App\n');
});

test('a browser-exposed key that draws on a sensitive one is not added', () => {
  const me = adopted({ '.env.example': 'API_SECRET=\nNAME=\n', '.env': 'API_SECRET=x\nNAME=y\n' });
  const message = arrive(
    me,
    'NEXT_PUBLIC_A=${API_SECRET}\n# @public\nHOP=$API_SECRET\nVITE_B=${HOP}\nVITE_NAME=${NAME}',
  );
  assert.match(message, /show a secret to browsers: NEXT_PUBLIC_A, VITE_B\n/);
  assert.deepEqual(keysIn(me), ['API_SECRET', 'NAME', 'HOP', 'VITE_NAME', 'FINE']);
});

test('a hook only adds: it fills no empty key and respects a commented one', () => {
  const me = adopted({ '.env.example': '# @generate=16\nA=\n', '.env': 'A=\n# OFF=mine\n' });
  assert.match(arrive(me, 'OFF=1'), /left commented out: OFF/);
  assert.equal(me.read('.env'), 'A=\n# OFF=mine\nFINE=1\n');
});

test('a broken template is named once, and its keys arrive when it is mended', () => {
  const me = adopted();
  assert.match(arrive(me, '<<<<<<< HEAD'), /\.env\.example:2: unresolved merge conflict/);
  assert.equal(me.read('.env'), 'A=1\n');
  me.commit({ '.env.example': 'A=1\nFINE=1\n' });
  assert.equal(me.read('.env'), 'A=1\nFINE=1\n');
});

test('hazards are told from their look-alikes', () => {
  for (const key of [
    'PATH',
    'LD_PRELOAD',
    'DYLD_INSERT_LIBRARIES',
    'PYTHONPATH',
    'RUBYOPT',
    'BASH_ENV',
    'npm_config_registry',
    'GIT_SSH_COMMAND',
  ])
    assert.ok(changesHowProgramsStart(key), key);
  for (const key of ['NODE_ENV', 'UPLOAD_PATH', 'ENV', 'LD_SDK_KEY', 'GIT_SHA'])
    assert.ok(!changesHowProgramsStart(key), key);
  for (const raw of [
    '`id`',
    '"$(id)"',
    'a;id',
    'a|id',
    'a&&id',
    'a & id',
    '<(id)',
    '1 ./evil',
    '1 rm -rf x',
    "'a\\';id;\\''",
    '"open',
  ])
    assert.equal(shellEffectOf(raw), 'execute', raw);
  for (const raw of ['', 'plain', '"a; b"', "'a | b'", '${OTHER}/x', '"a \\"b\\""'])
    assert.equal(shellEffectOf(raw), 'text', raw);
});
