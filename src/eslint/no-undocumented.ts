import type { Rule } from 'eslint';
import { listOf } from '../text/words.js';
import { readCommentTables, type TableRow } from './comment-table.js';
import type { InspectedRead } from './inspect.js';
import { type LintedFile, onFile, SETUP_MESSAGE, STRING_LIST } from './linted-file.js';

const TABLE = "this file's table";

export const noUndocumented: Rule.RuleModule = {
  meta: {
    type: 'problem',
    docs: { description: 'Require each environment variable to be documented once, with a description' },
    schema: [
      {
        type: 'object',
        properties: { requireDescription: { type: 'boolean' }, ignore: STRING_LIST },
        additionalProperties: false,
      },
    ],
    messages: {
      undocumented: '{{key}} is not documented. Add it to {{place}}.',
      undescribed: '{{key}} has no description in {{place}}.',
      duplicate: '{{key}} is documented more than once in {{place}}, on lines {{lines}}.',
      ...SETUP_MESSAGE,
    },
  },
  create(context) {
    const { requireDescription = true } = (context.options[0] ?? {}) as { requireDescription?: boolean };
    return onFile(context, (file) => {
      if (file.reads.length === 0) return;
      const table = readCommentTables(context.sourceCode);
      const place = table.size > 0 ? TABLE : (file.template ?? 'a template such as .env.example');
      for (const read of file.reads) {
        const rows = table.get(read.key) ?? [];
        if (rows.length + read.entries.length === 0) {
          if (!read.setHere) file.report(read, 'undocumented', { place });
          continue;
        }
        checkDuplicates(file, read, rows);
        if (requireDescription) checkDescription(file, read, rows);
      }
    });
  },
};

/** Once in a template and once in the table is fine: `envsync check` knows only the template. */
function checkDuplicates({ report }: LintedFile, read: InspectedRead, rows: readonly TableRow[]): void {
  const places = [
    ...read.entries.map(({ template, activeLines }) => ({ place: template, lines: activeLines })),
    { place: TABLE, lines: rows.slice(0, 5).map(({ line }) => line) },
  ];
  const twice = places.find(({ lines }) => lines.length > 1);
  if (twice) report(read, 'duplicate', { place: twice.place, lines: listOf(twice.lines.map(String), 5) });
}

function checkDescription({ report }: LintedFile, read: InspectedRead, rows: readonly TableRow[]): void {
  if (read.description || [rows, read.entries].some((some) => some.some(({ described }) => described)))
    return;
  const [entry] = read.entries;
  report(read, 'undescribed', {
    place: entry && rows.length === 0 ? `${entry.template}:${entry.line}` : TABLE,
  });
}
