import { continuedLines, type DefinitionReader, literal, type Setting, unquote } from './definition.js';

const ASSIGNMENT = /^(?:[\w./%-]+: +)?(export +)?(?:override +)?(\w+) *(?:::?|\?|\+|!)?=(.*)$/s;
const COMMAND_PREFIX = /(?<!\S)([A-Z_][A-Z\d_]*)=("[^"]*"|'[^']*'|[^\s;]*);?[ \t]*/gy;

/** What make puts into the environment: exported variables, and `KEY=value` in front of a recipe's command. */
export const makefile: DefinitionReader = {
  source: 'makefile',
  path: /(?:(?:^|\/)(?:GNUm|[Mm])akefile|\.mk)$/,
  read(text) {
    const lines = continuedLines(text).map((parts) => ({
      text: parts.map((part) => part.text).join(' '),
      line: parts[0]?.line ?? 1,
    }));
    const exportsAll = /^(?:export[ \t\r]*$|\.EXPORT_ALL_VARIABLES:)/m.test(text);
    const exported = new Set(
      lines.flatMap(({ text }) => /^export ([\w ]+)$/.exec(text)?.[1]?.split(' ') ?? []),
    );
    const settings = lines.flatMap(({ text, line }): Setting[] => {
      const setting = (key: string, value: string): Setting => ({
        key,
        line,
        block: String(line),
        value: literal(unquote(value.trim())),
      });
      if (text.startsWith('\t')) {
        const command = text.replace(/^[\s@+-]*(?:(?:env|export) +)?/, '');
        return [...command.matchAll(COMMAND_PREFIX)].map(([, key = '', value = '']) => setting(key, value));
      }
      const [, isExported, key, value = ''] = ASSIGNMENT.exec(text) ?? [];
      return key && (isExported || exportsAll || exported.has(key))
        ? [setting(key, value.split('#')[0] ?? '')]
        : [];
    });
    return { settings };
  },
};
