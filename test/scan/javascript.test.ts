import { shapes } from './support.js';

const WRAPPER = 'export function setting(name, fallback) { return process.env[name] ?? fallback; }';

shapes('app.ts', [
  [
    'each runtime',
    `process.env.A; import.meta.env.B; Bun.env.C; Deno.env.get('D'); globalThis.process.env.lower`,
    'A B C D lower',
  ],
  [
    'brackets and chaining',
    'process.env["A"]; process?.env?.B; process["env"][`C`]!; (process.env as any).D',
    'A B C D',
  ],
  [
    'defaults',
    `process.env.A ?? 'a'; Number(process.env.B) || 3; process.env.C?.trim() || f(); process.env.D ?? null`,
    'A=a B=3 C=… D',
  ],
  [
    'a chain of defaults',
    `const x = process.env.A || process.env.B || 'z'; if (process.env.C || y) {}`,
    'A=z B=z C',
  ],
  [
    'destructuring',
    `const { A, B: b, C = 'c', 'D': d = 4, ...rest } = process.env; rest.EE`,
    'A B C=c D=4 EE',
  ],
  [
    'aliases',
    `const e = process.env; e.A; const { env } = process; env.B; const all = { ...process.env, x: 1 }; all.C_C; all.x`,
    'A B C_C',
  ],
  [
    'imported env',
    `import { env } from 'node:process'; import p from 'process'; env.A; p.env.B; require('process').env.C`,
    'A B C',
  ],
  [
    'presence',
    `'A' in process.env; Object.hasOwn(process.env, 'B_B'); process.env.hasOwnProperty('C')`,
    'A B_B C',
  ],
  [
    'parameters',
    `function f(env = process.env) { env.AA }; function g({ BB }) {}; g(process.env); function h(e: NodeJS.ProcessEnv) { e.CC }`,
    'AA BB CC',
  ],
  [
    'constants',
    `const K = 'A'; const T = { b: 'B' } as const; enum E { C = 'C' }; process.env[K]; process.env[T.b]; process.env[E.C]; process.env[K + '_X']`,
    'A B C A_X',
  ],
  [
    'lists',
    `for (const k of ['A', 'B']) process.env[k]; const l = ['C']; l.filter((k) => !process.env[k]); Object.keys({ D: 1 }).map((k) => process.env[k])`,
    'A B C D',
  ],
  [
    'SvelteKit',
    `import { A, B as b } from '$env/static/private'; import { env } from '$env/dynamic/public'; env.C`,
    'A B C',
  ],
  [
    'Nest',
    `import { ConfigService } from '@nestjs/config'; class S { constructor(private readonly c: ConfigService) {} f() { this.c.get<string>('AA'); this.c.getOrThrow('BB'); this.c.get('CC', 1); this.c.get('app.port'); this.c.get('DD', { infer: true }) } }`,
    'AA BB CC=1 DD',
  ],

  ['a wrapper', `${WRAPPER} setting('AA'); setting('BB', 5); setting('db.host'); other('CC')`, 'AA BB=5'],
  [
    'a wrapper with a prefix',
    'const get = (_: number, n: string) => process.env[`APP_${n.toUpperCase()}`]; get(1, "port")',
    'APP_PORT',
  ],
  [
    'a wrapper that tries a variant',
    'const get = (n) => process.env[n + "_FILE"] ?? process.env[n]; get("AA")',
    'AA',
  ],
  [
    'a wrapper of lists and options',
    `function need(...names) { names.forEach((n) => process.env[n]) }; need('AA', 'BB'); const opt = ({ name }) => process.env[name]; opt({ name: 'CC', as: 'DD' })`,
    'AA BB CC',
  ],
  [
    'a factory',
    `const scoped = (prefix) => (name) => process.env[prefix + name]; const get = scoped('DB_'); get('HOST')`,
    'DB_HOST',
  ],
  [
    'a helper that is only once given the environment',
    `const pick = (from, key) => from[key]; pick(process.env, 'AA'); pick(table, 'BB')`,
    'AA',
  ],
  [
    'a class that keeps the name',
    `class V { constructor(name) { this.name = name } get value() { return process.env[this.name] } } new V('AA')`,
    'AA',
  ],
  [
    'a proxy',
    `const config = new Proxy({}, { get: (_, key) => process.env[key] }); config.AA; config.reload`,
    'AA',
  ],
  [
    'wrappers across files',
    {
      'lib/a.ts': WRAPPER,
      'lib/index.ts': `export * from './a';`,
      'b.ts': `import { setting as s } from './lib'; export default (n) => Number(s(n));`,
      'c.js': `import num from './b.js'; import * as lib from '@/lib/a'; num('AA'); lib.setting('BB')`,
    },
    'AA BB',
  ],
  [
    'CommonJS',
    {
      'a.js': 'module.exports = { get(n) { return process.env[n] } }; exports.all = process.env',
      'b.js': `const a = require('./a'); const { get, all } = require('./a'); a.get('AA'); get('BB'); all.CC`,
    },
    'AA BB CC',
  ],
  [
    'a workspace package',
    {
      'packages/kit/src/read.ts': WRAPPER,
      'apps/x/a.ts': `import { setting } from '@acme/kit'; setting('AA')`,
    },
    'AA',
  ],
  [
    'an exported alias and constant',
    {
      'env.ts': 'const wrap = (e) => new Proxy(e, {}); export default wrap(process.env)',
      'keys.ts': `export const KEYS = { b: 'BB' }`,
      'a.ts': `import e from './env'; import { KEYS } from './keys'; e.AA; e[KEYS.b]`,
    },
    'AA BB',
  ],
  [
    'an injected service',
    {
      'cfg.ts': 'export class Cfg { get(k) { return process.env[k] } }',
      'a.ts': `import { Cfg } from './cfg'; class A { constructor(private c: Cfg, private m: Map) {} f() { this.c.get('AA'); this.m.get('BB') } }`,
    },
    'AA',
  ],
  [
    'a namesake of a wrapper',
    {
      'a.ts': WRAPPER,
      'b.ts': 'export const setting = (n) => db[n]',
      'c.ts': `import { setting } from './b'; setting('AA')`,
      'd.ts': `import { setting } from 'lodash'; setting('BB')`,
    },
    '',
  ],
  [
    'configured wrappers',
    `vault.read('AA', 1); secret('BB'); file.read('CC')`,
    'AA=1 BB',
    { wrappers: ['vault.read', 'secret'] },
  ],

  [
    'zod',
    `const base = z.object({ AA: z.string() }); base.extend({ BB: z.coerce.number().default(3) }).safeParse(process.env); z.object({ CC: z.string() }).parse(body)`,
    'AA BB=3',
  ],
  [
    'a schema in another file',
    {
      's.ts': 'export const schema = v.object({ AA: v.optional(v.string(), "a") })',
      'a.ts': `import { schema } from './s'; v.parse(schema, process.env)`,
    },
    'AA=a',
  ],
  [
    't3-env',
    `import { createEnv } from '@t3-oss/env-nextjs'; createEnv({ server: { AA: z.url() }, client: { BB: z.string() } })`,
    'AA BB',
  ],
  ['envalid', `cleanEnv(process.env, { AA: str(), BB: port({ default: 80 }) })`, 'AA BB=80'],
  [
    'Joi',
    `const s = Joi.object().keys({ AA: Joi.number().default(1) }).unknown(); s.prefs({}).validate(process.env)`,
    'AA=1',
  ],
  [
    'class-validator',
    `import { ConfigModule } from '@nestjs/config'; class V { @IsString() AA: string; @IsInt() BB = 2 }; function validate(c) { return plainToInstance(V, c) }; ConfigModule.forRoot({ validate, validationSchema: Joi.object({ CC: Joi.string() }) })`,
    'AA BB=2 CC',
  ],
  [
    'convict',
    `import convict from 'convict'; convict({ db: { host: { default: 'h', env: 'DB_HOST' } } })`,
    'DB_HOST=h',
  ],
  [
    "envsync's registry",
    `import { declareEnv, variable } from 'envsync/runtime'; declareEnv({ owner: 'm', prefix: 'M_', variables: { A: { default: 1 }, B: variable({ type: 'url' }) } })`,
    'M_A=1 M_B',
  ],

  [
    'components',
    {
      'a.vue':
        '<!-- <script>process.env.X</script> -->\n<p>process.env.Y</p><script setup lang="ts">import.meta.env.AA</script>',
      'b.svelte': `<script>import { env } from '$env/dynamic/public'</script>{#if env.BBB}<p>{env.CCC}</p>{/if}`,
      'c.astro': '---\nconst d = import.meta.env.DD\n---\n<p>process.env.Z</p>',
    },
    'AA BBB CCC DD',
  ],
  [
    'long files, of which only a part is parsed',
    {
      'a.tsx': `import { A } from './a';\nexport const T = {\n${'  filler: 1,\n'.repeat(40)}  key: 'BB',\n};\nconst s = \`{\n${'  text\n'.repeat(50)}  process.env.X\n}\`;\nfunction f() {\n  return (\n${'    <p />,\n'.repeat(40)}    1\n  ) ?? process.env.AA;\n}`,
      'b.ts': `import { T } from './a'; process.env[T.key]`,
    },
    'AA BB',
  ],
  [
    'a schema that is given a cleaned copy',
    `const clean = Object.fromEntries(Object.entries(process.env).filter(isSet)); z.object({ AA: z.string() }).parse(clean)`,
    'AA',
  ],
  [
    'wrappers that are memoized or in an object',
    `const get = memoize((n) => process.env[n]); get('AA'); const o = { str: (k) => process.env[k], num(k) { return +this.str(k) } }; o.num('BB')`,
    'AA BB',
  ],
  [
    'Strapi, Effect and commander',
    {
      'config/a.js': "module.exports = ({ env }) => [env('AA', 'a'), env.int('BB')]",
      'b.ts': "import { Config } from 'effect'; Config.string('CC')",
      'c.ts': "import { Option } from 'commander'; new Option('-d').env('DD')",
    },
    'AA=a BB CC DD',
  ],
  ['JSX', { 'a.jsx': 'const A = () => <p title={process.env.A}>process.env.B</p>' }, 'A'],
  ['syntax errors', 'process.env.A;\nfunction ( { if ) \nconst b = process.env.B;', 'A B'],
  [
    'weak evidence beside a dynamic lookup',
    `process.env[flag.key]; load({ key: 'AA' }, 'BB', 'not CC'); // 'CC'`,
    '~AA',
    { documented: ['AA', 'CC'] },
  ],
  ['no weak evidence without one', `process.env.BB; load('AA')`, 'BB', { documented: ['AA'] }],

  [
    'not comments or strings',
    '// process.env.A\n/* process.env.B */ "process.env.C"; `process.env.D ${process.env.E}`; /process.env.F/',
    'E',
  ],
  [
    'not assignments',
    `process.env.A = '1'; delete process.env.B; process.env['C'] = x; Object.assign(process.env, { D: 1 })`,
    '',
  ],
  [
    'not types',
    {
      'a.ts':
        'type A = typeof process.env.A; let b: typeof process.env.B; declare global { namespace NodeJS { interface ProcessEnv { C: string } } }',
      'b.d.ts': 'const d = process.env.D',
    },
    '',
  ],
  ['not Markdown', { 'README.md': 'process.env.A' }, ''],
  [
    "not a product's own API",
    `process.env.A; sandbox.env.get('BB'); job.process.env.CC; config.get('app.port'); function f(process) { process.env.DD }`,
    'A',
  ],
  ["not Vite's constants", 'import.meta.env.DEV; import.meta.env.MODE', ''],
]);
