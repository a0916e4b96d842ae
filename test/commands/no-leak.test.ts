import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import * as envsync from '../../src/index.js';
import { folder } from '../support/sandbox.js';
import { fakeSecret } from '../support/secrets.js';

// Each hides the secret where another tool has spilt it.
const HIDING_PLACES = [
  (key, secret) => `${key}=${secret}`,
  (key, secret) => `export ${key}='${secret}'`,
  (key, secret) => `# ${key}=${secret}`,
  (key, secret) => `${key}=ab#${secret}`,
  (key, secret) => `${key}=1 # @type=${secret}`,
  (key, secret) => `${key}="one\n${secret}="`,
  (key, secret) => `${key}="${secret}`,
  (key, secret) => `${key} ${secret}`,
  (key, secret) => `${key}=https://me:${secret}@${secret}.test/${secret}`,
  (key, secret) => `${key}=\${${secret}}`,
  (key, secret) => `${key}=-----BEGIN KEY-----\n${secret}${secret}\n${secret}==\n-----END KEY-----`,
  (_key, secret) => `${secret}==`,
  (_key, secret) => `<<<<<<< ${secret}`,
];

const line = fc.record({
  place: fc.constantFrom(...HIDING_PLACES),
  key: fc.constantFrom('PORT', 'URL', 'TOKEN', 'OTHER', 'NEW_KEY'),
  seed: fc.nat(),
});
const saved = fc.constantFrom(
  (text) => text,
  (text) => `\ufeff${text.replaceAll('\n', '\r\n')}\r\n`,
  (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
);

test('no secret appears in any result, error or template', async () => {
  await fc.assert(
    fc.asyncProperty(fc.array(line, { minLength: 1, maxLength: 5 }), saved, async (lines, save) => {
      const env = save(lines.map(({ place, key, seed }) => place(key, fakeSecret(seed))).join('\n'));
      const project = folder({
        '.env': env,
        '.env.example': '# @type=port\nPORT=\n# @type=url\nURL=\nMISSING=1\n',
      });
      const bare = folder({ '.env': env });
      const cwd = project.dir;
      const seen = [];
      for (const run of [
        () => envsync.check({ cwd }),
        () => envsync.check({ cwd, reverse: true }),
        () => envsync.diff({ cwd }),
        () => envsync.sync({ cwd }),
        () => envsync.cleanup({ cwd, yes: true }),
        () => envsync.listSnapshots({ cwd }),
        () => envsync.restore({ cwd }),
        () => envsync.syncReverse({ cwd, values: true }),
        () => envsync.init({ cwd: bare.dir, infer: true, values: true }),
      ]) {
        seen.push(
          await run().catch((error) =>
            error instanceof envsync.EnvsyncError ? [error.message, error.hint] : assert.fail(error),
          ),
        );
      }
      const everything =
        JSON.stringify(seen) +
        project.read('.env.example') +
        (bare.exists('.env.example') ? bare.read('.env.example') : '');
      for (const { seed } of lines) assert.ok(!everything.includes(fakeSecret(seed).slice(0, 8)), everything);
    }),
    { seed: 7, numRuns: 150 },
  );
});
