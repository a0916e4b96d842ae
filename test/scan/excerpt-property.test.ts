import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { javascript } from '../../src/scan/languages/javascript.js';
import { collect } from '../../src/scan/link/collect.js';
import { link } from '../../src/scan/link/link.js';
import { ModuleIndex } from '../../src/scan/link/modules.js';
import { loadAndParseFile } from '../../src/scan/parse/parse-file.js';
import { PROPERTY_RUNS } from '../support/arbitraries.js';

const READS = [
  'use(process.env.A);',
  'use(process.env.B ?? USUAL);',
  'use(process.env.lower_case || TABLE.port);',
  'const value = process.env.C;',
  'value =\n  process.env.D ||\n  usual();',
  'use(\n  ready\n    ? USUAL\n    : process.env.E,\n);',
  'use({\n  other: 1,\n  key: process.env.F,\n  last: [\n    2,\n  ],\n});',
  'process.env.G = "set";',
  'if (!process.env.H) {\n  log();\n  throw new Error();\n}',
  'if (process.env.I) {\n  log();\n}\nelse {\n  process.exit(1);\n}',
  'use(\n  <List>\n    <Item />\n    <Item id={process.env.J} />\n    {other}\n  </List>,\n);',
  'use(`\nfirst (\n${process.env.K}\n`);',
  'use(`\n/**\n * ${process.env.L}\n */\n`);',
  'first()\n// Why.\n.then(process.env.M);',
];
const LOOK_ALIKES = [
  '// process.env.N',
  '/*\nuse(process.env.O);\n*/',
  '/**\n * process.env.P\n */',
  'use(`\nprocess.env.Q;\n`);',
];
const OTHERS = [
  'const USUAL = "usual";',
  'USUAL = "other";',
  'const TABLE = {\n  host: "here",\n  port: 80,\n};',
  'function usual() {\n  log();\n  return USUAL;\n}',
  'const process = {};',
  'value = "later";',
  'if (value) {\n  log();\n}',
  'if (!value) {\n  throw new Error();\n}',
  'log("(", "/*");',
  'log(/[}`]*/);',
  'log();',
];
const FRAMES = [
  ['function outer() {', '}'],
  ['function apart()\n{', '}'],
  ['const arrow = async () => {', '};'],
  ['class Box {\n@Marked()\nmethod() {', '}\n}'],
  ['try {', '} finally {\n  log();\n}'],
  ['describe("it", () => {', '});'],
];
const LAYOUTS = [
  (text) => text,
  (text) => text.replaceAll('\n', '\r\n'),
  (text) => text.replaceAll('  ', '\t'),
  (text) => text.replace(/;$/gm, ''),
  (text) => text.replace(/^ +/gm, ''),
  (text) => text.replace(/^ +/gm, (indent, offset) => indent.slice(offset % 3)),
];

const { block } = fc.letrec((tie) => ({
  block: fc.array(tie('statement'), { maxLength: 6 }).map((statements) => statements.join('\n')),
  statement: fc.oneof(
    { maxDepth: 3 },
    { weight: 3, arbitrary: fc.constantFrom(...READS, ...LOOK_ALIKES, ...OTHERS, ...OTHERS) },
    {
      weight: 1,
      arbitrary: fc
        .tuple(fc.constantFrom(...FRAMES), tie('block'))
        .map(([[head, foot], body]) => `${head}\n${body.replace(/^/gm, '  ')}\n${foot}`),
    },
  ),
}));

test('an excerpt gives the same facts as its whole file, however that is laid out', async () => {
  const factsOf = (outline) =>
    collect(link(new Map([['app.tsx', outline]]), new ModuleIndex(['app.tsx']), []), new Set());
  let shortened = 0;
  await fc.assert(
    fc.asyncProperty(block, fc.constantFrom(...LAYOUTS), async (code, layOut) => {
      const text = layOut(code);
      const part = await loadAndParseFile('app.tsx', text, javascript, []);
      const whole = await loadAndParseFile('app.tsx', text, javascript);
      if (part.sites.length < whole.sites.length) shortened++;
      assert.deepEqual(factsOf(part), factsOf(whole));
    }),
    PROPERTY_RUNS,
  );
  assert.ok(shortened > 10);
});
