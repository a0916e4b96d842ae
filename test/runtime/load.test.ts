import assert from 'node:assert/strict';
import { test } from 'node:test';
import { inspect } from 'node:util';
import { checkEnv, EnvError, loadEnv } from '../../src/runtime/index.js';
import { folder } from '../support/sandbox.js';
import { fakeGithubToken, fakePem, fakeSecret } from '../support/secrets.js';

const inFolder = (files, options = {}) => ({
  cwd: folder({ '.git/HEAD': '', ...files }).dir,
  processEnv: {},
  ...options,
});

test('layers: the mode over its parent, local files over those, and the process over all', () => {
  const files = {
    '.env.example': '# @mode(qa, extends=production)\n\nA=\nB=\nC=\nD=\nE=\nF=',
    '.env': 'A=1\nB=1\nC=1\nD=1\nE=1\nF=1\nUNDOCUMENTED=1',
    '.env.production': 'B=2\nC=2',
    '.env.qa': 'C=3\nD=3',
    '.env.local': 'D=4\nE=4',
    '.env.qa.local': 'E=5\nF=5',
  };
  assert.deepEqual(
    { ...loadEnv(inFolder(files, { processEnv: { NODE_ENV: 'qa', F: '6' } })) },
    { A: '1', B: '2', C: '3', D: '4', E: '5', F: '6' },
  );
  assert.equal(loadEnv(inFolder(files, { env: ['.env', '.env.production'] })).D, '1');
});

test('finds the template above, needs no env file, and passes over a virtual environment', () => {
  const { cwd } = inFolder({ 'env.sample': '# @type=int\nA=', '.env/pyvenv.cfg': '', 'src/x': '' });
  assert.equal(loadEnv({ cwd: `${cwd}/src`, processEnv: { A: '5' } }).A, 5);
});

test('values are frozen all the way down, and empty ones follow their type', () => {
  const env = loadEnv(
    inFolder({
      '.env.example': '# @type=json\nJ=\n# @type=array\nL=\n# @type=int\nN=\nS=\n# O=',
      '.env': 'J={"a":[1]}\nL=\nN=\nS=',
    }),
  );
  assert.deepEqual({ ...env }, { J: { a: [1] }, L: [], N: undefined, S: '', O: undefined });
  assert.throws(() => env.J.a.push(2), TypeError);
  assert.throws(() => Object.assign(env, { S: 'x' }), TypeError);
});

test('references are resolved in files, and not in the values of the process', () => {
  const files = { '.env.example': 'A=\nB=', '.env': 'HOST=db\nA=${HOST}:1' };
  assert.deepEqual(
    { ...loadEnv(inFolder(files, { processEnv: { B: 'x${HOST}', HOST: 'live' } })) },
    { A: 'live:1', B: 'x${HOST}' },
  );
  assert.equal(loadEnv(inFolder({ '.env.example': 'A=', '.env': "B=1\nA='${B}'" })).A, '${B}');
  assert.equal(loadEnv(inFolder(files, { processEnv: { A: '${HOST}:1', B: 'b' } })).A, 'db:1');
});

test('one error lists every problem with its place, and no value', () => {
  const secret = fakeSecret();
  const options = inFolder(
    { '.env.example': '# @type=port\nA=\n# @type=json\nB=\nC=\nD=', '.env': `A=${secret}\nD=` },
    { processEnv: { B: `{${secret}` } },
  );
  assert.throws(
    () => loadEnv(options),
    (error) => {
      assert.ok(error instanceof EnvError);
      assert.equal(
        error.message,
        'The environment has 3 problems:\n  .env.example:5: C: missing\n  .env:1: A: expected a port (1-65535)\n  B: expected JSON',
      );
      return !inspect(error, { showHidden: true, depth: 9 }).includes(secret.slice(0, 8));
    },
  );
  const { passed, missing, invalid, warnings } = checkEnv(options);
  assert.deepEqual(
    [passed, missing.length, invalid.length, warnings],
    [false, 1, 2, [{ key: 'D', message: 'empty', file: '.env', line: 2 }]],
  );
});

test('trouble with the files themselves is reported, not thrown', () => {
  const firstProblem = (files, options) => checkEnv(inFolder(files, options)).invalid[0].message;
  assert.match(firstProblem({}), /^no template/);
  assert.match(firstProblem({ '.env.example': '' }, { env: 'absent.env' }), /no such file/);
  assert.match(
    firstProblem({ '.env.example': '# @type=prot\n# A=' }),
    /unknown type prot. Did you mean port/,
  );
  assert.match(firstProblem({ '.env.example': 'A=', '.env': `A=${fakePem()}` }), /not in quotes/);
});

test('sensitive values can be read, but not logged', () => {
  const values = {
    MARKED: fakeSecret(1),
    DB_PASSWORD: fakeSecret(2),
    DB: `postgres://u:${fakeSecret(3)}@db/x`,
    ANY: fakeGithubToken(),
  };
  const lines = Object.entries(values).map(([key, value]) => `${key}=${value}`);
  const template = '# @sensitive\nMARKED=\nDB_PASSWORD=\nDB=\nANY=\nBUILT=\nOUTER=\n# @public\nMAPS_KEY=';
  const files = {
    '.env.example': template,
    '.env': `${lines.join('\n')}\nBUILT=\${INNER}\nINNER=a\${MARKED}\nOUTER=\${CI_TOKEN}\nMAPS_KEY=shown`,
  };
  const env = loadEnv(inFolder(files, { processEnv: { CI_TOKEN: fakeSecret(4) } }));
  const printed = [
    inspect({ env }),
    JSON.stringify([env]),
    inspect(env, { customInspect: false, showHidden: true }),
  ].join();
  for (const secret of [...Object.values(values), fakeSecret(4)]) assert.ok(!printed.includes(secret));
  assert.match(inspect(env), /MAPS_KEY: 'shown'/);
  assert.equal(env.BUILT, `a${values.MARKED}`);
});

test('populate and onWarning', () => {
  const [processEnv, warned] = [{ A: 'own' }, []];
  const files = { '.env.example': 'A=\n# @deprecated\nB=', '.env': 'A=1\nB=${A}\nC=3' };
  loadEnv(inFolder(files, { processEnv }));
  assert.deepEqual(processEnv, { A: 'own' });
  loadEnv(inFolder(files, { processEnv, populate: true, onWarning: ({ key }) => warned.push(key) }));
  assert.deepEqual([processEnv, warned], [{ A: 'own', B: 'own', C: '3' }, ['B']]);
});
