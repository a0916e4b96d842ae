import assert from 'node:assert/strict';
import { once } from 'node:events';
import { beforeEach, test } from 'node:test';
import { inspect } from 'node:util';
import { declareEnv, envRegistry, variable } from '../../src/runtime/index.js';
import { TYPE_CASES } from '../contract/cases.js';
import { fakeSecret } from '../support/secrets.js';

beforeEach(() => envRegistry.reset());

const declare = (variables, owner = 'shop') => declareEnv({ owner, variables });
const schemaOf = (validate) => ({ '~standard': { version: 1, vendor: 'test', validate } });
function messages(processEnv, profile?) {
  const { missing, invalid } = envRegistry.check({ processEnv, profile });
  return [...missing, ...invalid].map(({ key, message }) => `${key}: ${message}`);
}

test('types mean what they do in a template', () => {
  for (const [type, valid, invalid, message] of TYPE_CASES) {
    envRegistry.reset();
    const env = declare({ K: { type } });
    for (const [K, value] of Object.entries(valid)) {
      envRegistry.validate({ processEnv: { K } });
      assert.deepEqual(env.K, value);
    }
    for (const K of invalid) assert.deepEqual(messages({ K }), [`K: ${message}`]);
  }
});

test('required, optional, defaults and profiles', () => {
  const env = declare({
    A: {},
    B: { optional: true, profiles: { worker: { required: true } } },
    C: { type: 'duration', default: '2s', profiles: { test: { default: 0 } } },
    D: { type: 'boolean', default: false },
  });
  assert.deepEqual(messages({ A: ' ' }, 'worker'), ['A: empty, but required', 'B: missing']);
  envRegistry.validate({ processEnv: { A: '${B}', B: '', C: '' }, profile: 'constructor' });
  assert.deepEqual({ ...env }, { A: '${B}', B: undefined, C: 2000, D: false });
  envRegistry.validate({ processEnv: { A: 'a', NODE_ENV: 'test' } });
  assert.equal(env.C, 0);
});

test('steps run in order, once, and not for an absent value', () => {
  const seen = [];
  const doubled = variable({ type: 'int', optional: true })
    .validate((value) => seen.push(value) > 0)
    .transform((value) => value * 2)
    .validate((value) => value < 10 || 'too large');
  const env = declare({ A: doubled, B: doubled });
  envRegistry.validate({ processEnv: { A: '4' } });
  assert.deepEqual([env.A, env.A, env.B, seen], [8, 8, undefined, [4]]);
  assert.deepEqual(messages({ A: '5' }), ['A: too large']);
});

test('a Standard Schema converts, refuses and supplies its default', () => {
  const length = schemaOf((value) =>
    value?.length > 1 ? { value: value.length } : { issues: [{ message: 'too short' }] },
  );
  const env = declare({ A: { schema: length }, B: { schema: schemaOf((value) => ({ value: value ?? 7 })) } });
  assert.deepEqual([messages({}), messages({ A: 'x' })], [['A: missing'], ['A: too short']]);
  envRegistry.validate({ processEnv: { A: 'abc' } });
  assert.deepEqual({ ...env }, { A: 3, B: 7 });
  declare({ C: { schema: schemaOf(() => Promise.reject(new Error())) } });
  assert.match(messages({ A: 'abc', C: 'c' })[0], /asynchronous/);
});

test('no secret reaches an error, the table or a log', () => {
  const secret = fakeSecret();
  const echo = (part) => schemaOf((value) => ({ issues: [{ message: `got ${part(value ?? '')}` }] }));
  const env = declare({
    API_TOKEN: { schema: echo((value) => value.slice(0, 10)) },
    PLAIN: { schema: echo((value) => value) },
    PARSED: variable().transform(JSON.parse),
    SHARED: {},
    DB: variable().transform((url) => new URL(url)),
    FALLBACK: { default: `redis://:${secret}@cache` },
  });
  declare({ SHARED: { sensitive: true } }, 'vault');
  const processEnv = {
    API_TOKEN: secret,
    PLAIN: secret,
    PARSED: secret,
    SHARED: secret,
    DB: `postgres://u:${secret}@db`,
  };
  assert.deepEqual(messages(processEnv), [
    'API_TOKEN: refused by its schema',
    'PLAIN: refused by its schema',
    'PARSED: its transform threw SyntaxError',
  ]);
  Object.assign(process.env, processEnv);
  assert.equal(env.SHARED, secret);
  assert.ok(![envRegistry.table(), inspect(env), JSON.stringify(env)].join().includes(secret.slice(0, 8)));
});

test('values follow the process until they are validated', () => {
  const env = declareEnv({ owner: 'shop', prefix: 'REGISTRY_TEST_', variables: { N: { type: 'int' } } });
  assert.throws(() => env.N, /REGISTRY_TEST_N: missing \(shop\)/);
  process.env.REGISTRY_TEST_N = '1';
  envRegistry.validate();
  process.env.REGISTRY_TEST_N = '2';
  assert.equal(env.N, 1);
  envRegistry.reset({ keepDeclarations: true });
  assert.equal(env.N, 2);
  assert.match(envRegistry.table(), /REGISTRY_TEST_N +shop +int +yes +set +2/);
});

test('after the freeze a required declaration throws, and an optional one warns', async () => {
  envRegistry.freeze();
  assert.throws(() => declare({ EARLY: { optional: true }, LATE: {} }), /LATE: required, but declared after/);
  assert.doesNotMatch(envRegistry.table(), /EARLY/);
  assert.equal(declare({ SPARE: { default: 'x' } }).SPARE, 'x');
  assert.equal(
    (await once(process, 'warning'))[0].message,
    'SPARE was declared by shop after the registry was frozen',
  );
});

test('a slip in a declaration is named at once', () => {
  assert.throws(
    () => declare({ A: { type: 'prot' } }),
    /shop declares A wrongly: unknown type prot. Did you mean port/,
  );
  assert.throws(() => declare({ A: { optinal: true } }), /Did you mean optional/);
  assert.throws(() => declare({ A: { required: true, default: 1 } }), /has no default/);
  assert.throws(() => declare({ A: schemaOf(() => ({})) }), /a schema goes in \{ schema \}/);
  declare({ A: { type: 'port', default: 'http' }, B: { type: 'port', default: 70000 } });
  assert.deepEqual(messages({}), [
    'A: its default: expected a port (1-65535)',
    'B: its default: expected a port (1-65535)',
  ]);
});
