import { resolve } from 'node:path';
import type { Rule } from 'eslint';
import { pathMatcher } from '../project/globs.js';
import { relativePath } from '../project/paths.js';
import { onFile, SETUP_MESSAGE, STRING_LIST } from './linted-file.js';

export const noDirectAccess: Rule.RuleModule = {
  meta: {
    type: 'suggestion',
    docs: { description: 'Allow the environment to be read only in the files that validate it' },
    schema: [
      {
        type: 'object',
        properties: { allow: STRING_LIST, ignore: STRING_LIST },
        additionalProperties: false,
      },
    ],
    messages: {
      direct: '{{key}} is read directly. Read it in an allowed file, and import it from there.',
      dynamic: 'The environment is read directly. Read it in an allowed file, and import from there.',
      ...SETUP_MESSAGE,
    },
  },
  create(context) {
    const { allow = [] } = (context.options[0] ?? {}) as { allow?: string[] };
    const path = relativePath(context.cwd, resolve(context.cwd, context.filename));
    if (pathMatcher(allow.map((glob) => glob.replace(/^\.\//, '')))(path)) return {};
    return onFile(context, ({ reads, dynamic, isSchemaFile, report }) => {
      // Where nothing names the allowed files, they are those that declare a schema.
      if (isSchemaFile ?? (allow.length === 0 && reads.some(({ kind }) => kind === 'schema'))) return;
      for (const read of reads) if (read.direct) report(read, 'direct');
      for (const { line, column } of dynamic) report({ line, column }, 'dynamic');
    });
  },
};
