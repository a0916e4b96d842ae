// Nothing here is timed. Quadratic work on these sizes would simply never end, or run out of heap.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { BINARY, folder } from '../support/sandbox.js';

const lines = (count, line) => Array.from({ length: count }, (_, index) => `${line(index)}\n`).join('');
const small = (project, ...args) =>
  project.run(process.execPath, ['--max-old-space-size=256', BINARY, ...args]);

test('50,000 keys and 200,000 blank lines fit in a 256 MB heap', () => {
  const project = folder({
    '.env.example': lines(50_000, (n) => `# About ${n}.\nKEY_${n}=default`) + '\n'.repeat(200_000),
    '.env': '\n'.repeat(200_000) + lines(25_000, (n) => `KEY_${n * 2}=mine\nOLD_${n}=x`),
  });
  assert.equal(small(project, 'check').status, 1);
  for (const args of [
    ['sync'],
    ['check'],
    ['diff'],
    ['sync', '--reverse', '--dry-run'],
    ['cleanup', '--yes'],
    ['check', '--reverse'],
  ]) {
    const { status, stderr } = small(project, ...args);
    assert.equal(status, 0, `${args}: ${stderr}`);
  }
  assert.equal(project.read('.env').match(/^\w+=/gm).length, 50_000);
});

test('very long lines of every awkward kind are read', () => {
  const long = ['x', ' ', '"', '\\"', '#', '${', '=', 'aB', '-', '@', 'a://', ';'].map((piece) =>
    piece.repeat(60_000),
  );
  const text = long.map((value, n) => `TOKEN_${n}=a${value}b\n# OFF_${n}=a${value}b\n`).join('');
  const project = folder({
    '.env.example': `${text}NEW=1\n`,
    '.env': `${text}EXTRA=${'y'.repeat(1_000_000)}\n`,
  });
  project.git('init', '-q');
  project.git('add', '.env.example');
  for (const args of [
    ['sync'],
    ['check'],
    ['check', '--staged'],
    ['sync', '--reverse', '--values', '--dry-run'],
    ['cleanup', '--yes'],
  ]) {
    const { status, stderr } = small(project, ...args);
    assert.ok(status === 0 || (status === 1 && args[0] === 'check'), `${args}: ${stderr}`);
  }
  assert.equal(project.read('.env'), `${text}NEW=1\n`);
});

test('a chain of 20,000 references is followed to its end', () => {
  const chain = lines(20_000, (n) => `K${n + 1}=\${K${n}}`);
  const project = folder({ '.env.example': '# @type=port\nK20000=\n', '.env': `K0=80\n${chain}` });
  assert.equal(small(project, 'check').status, 0);
  assert.equal(JSON.parse(small(project, 'cleanup', '--yes', '--json').stdout).held.length, 20_000);
});
