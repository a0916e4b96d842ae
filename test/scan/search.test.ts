import assert from 'node:assert/strict';
import { test } from 'node:test';
import { scan } from '../../src/index.js';
import { Corpus } from '../../src/scan/corpus.js';
import { LARGEST_SOURCE_BYTES } from '../../src/scan/file-kinds.js';
import { javascript } from '../../src/scan/languages/javascript.js';
import { ModuleIndex } from '../../src/scan/link/modules.js';
import { repository } from '../support/sandbox.js';
import { scanFiles } from './support.js';

test('the JavaScript trigger takes each way to the environment', () => {
  const ways = [
    ...['process.env', 'import.meta.env', 'Bun.env', 'Deno.env', 'Netlify.env', 'process\n  ?.env'],
    ...['(import.meta as any).env', "process['env']", "from 'process'", 'from "node:process"'],
    ...['{ env } = process;', '{ env } = Bun', '{ env } = import.meta;', '({ env }) =>', 'config().parsed'],
    ...['ProcessEnv', 'loadEnv', 'cleanEnv', 'configService', 'Config.redacted(', ".env('PORT')"],
    ...['$env/static', 'astro:env', '@nestjs/config', '@t3-oss/env-core', 'envsync/runtime', "'nconf'"],
    ...["'std-env'", "'env-var'", "'env-schema'", "'envsafe'", "'convict'", "'@adonisjs/core/env'"],
    ...["'@ioc:Adonis/Core/Env'", "'cloudflare:workers'", "'prisma/config'"],
  ];
  assert.deepEqual(
    ways.filter((text) => !javascript.trigger.test(text)),
    [],
  );
});

test('and passes over what only looks like one', () => {
  const others = [
    ...["from 'child_process'", "from './post-process'", 'process.environment', 'process.exit()'],
    ...['{ pid } = process.versions', 'inventory.envelope', 'Config.value', 'conviction', "'.env'"],
  ];
  assert.deepEqual(
    others.filter((text) => javascript.trigger.test(text)),
    [],
  );
});

test('files of any size up to the limit are searched and given back whole', () => {
  const corpus = new Corpus();
  const sizes = [10, LARGEST_SOURCE_BYTES, LARGEST_SOURCE_BYTES, 700_000, 700_000, 10, LARGEST_SOURCE_BYTES];
  const texts = sizes.map((size, index) => `end${index}`.padStart(size, '\n'));
  for (const [index, text] of texts.entries()) corpus.add(`${index}.py`, Buffer.from(text));
  corpus.add('wide.py', Buffer.from('\ufeffend9 é', 'utf16le'));
  corpus.add('over.py', Buffer.alloc(LARGEST_SOURCE_BYTES + 1, 'end0'));

  for (const [index, text] of texts.entries()) {
    assert.deepEqual(corpus.find(new RegExp(`end${index}`)), [`${index}.py`]);
    assert.ok(corpus.get(`${index}.py`) === text);
  }
  assert.deepEqual(corpus.find(/end9/), ['wide.py']);
  assert.equal(corpus.get('wide.py'), 'end9 é');
  assert.deepEqual(corpus.listSkipped(), [{ file: 'over.py', reason: 'too large' }]);
});

test('an import finds its file, be it the first that is asked for or the hundredth', () => {
  const names = Array.from({ length: 100 }, (_, index) => `part-${index}`);
  const fileOf = (name, index) => (index % 2 ? `lib/${name}.ts` : `lib/${name}/index.ts`);
  const modules = new ModuleIndex(names.map(fileOf));
  const from = { path: 'app.ts', language: javascript };
  for (const [index, name] of names.entries()) {
    assert.deepEqual(modules.filesOf(from, `./lib/${name}`), [fileOf(name, index)]);
    assert.deepEqual(modules.filesOf(from, `./lib/${name}-not`), []);
  }
});

test('a scan covers tracked and untracked files, and tells how far it is', async () => {
  const box = repository({ 'a.ts': 'process.env.TRACKED' });
  box.write({ 'b.ts': 'process.env.UNTRACKED', 'app/.env.example': 'OTHER=\n' });
  const steps = [];
  const { variables } = await scan({ cwd: box.path('.'), onProgress: (...step) => steps.push(step) });
  assert.deepEqual(
    variables.map(({ key }) => key),
    ['TRACKED', 'UNTRACKED'],
  );
  assert.deepEqual(steps, [
    [1, 2],
    [2, 2],
  ]);
});

test('a file that stalls the parser is given up, and the next is read as usual', async (t) => {
  // The parser looks at the clock only in a long file, and there each look finds an hour gone.
  let now = 0;
  t.mock.method(Date, 'now', () => {
    now += 3_600_000;
    return now;
  });
  const { reads } = await scanFiles({
    'a.py': `import os\n${'work(1, 2)\n'.repeat(500)}os.getenv("LOST")\n`,
    'b.py': 'import os\nos.getenv("KEPT")\n',
  });
  assert.deepEqual(
    reads.map(({ key, line }) => [key, line]),
    [['KEPT', 2]],
  );
});
