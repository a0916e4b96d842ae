import type { AST, Rule } from 'eslint';
import { keyMatcher } from '../project/globs.js';
import { printable } from '../text/terminal.js';
import { inspectNow } from './bridge.js';
import type { Inspection } from './inspect.js';

export const STRING_LIST = { type: 'array', items: { type: 'string', minLength: 1 } } as const;
export const SETUP_MESSAGE = { setup: 'envsync cannot check this file: {{problem}}' };

interface Spot {
  line: number;
  column: number;
  key?: string;
}

/** What a rule works with. */
export interface LintedFile extends Inspection {
  report(spot: Spot, messageId: string, data?: Record<string, string>): void;
}

// Both rules see the same object for one file, so it is scanned once, and a problem is told once.
const inspections = new WeakMap<object, Inspection>();

/** Listeners that give `check` the file's reads, less those of the rule's `ignore` option. */
export function onFile(context: Rule.RuleContext, check: (file: LintedFile) => void): Rule.RuleListener {
  const { sourceCode, filename, cwd } = context;
  return {
    Program() {
      const known = inspections.get(sourceCode);
      const inspection = known ?? inspectNow({ filename, cwd, text: sourceCode.text });
      inspections.set(sourceCode, inspection);
      const report = reporter(context);
      if (inspection.problem && !known)
        report({ line: 1, column: 1 }, 'setup', { problem: inspection.problem });
      const isIgnored = keyMatcher((context.options[0] as { ignore?: string[] } | undefined)?.ignore ?? []);
      check({ ...inspection, reads: inspection.reads.filter(({ key }) => !isIgnored(key)), report });
    },
  };
}

function reporter(context: Rule.RuleContext): LintedFile['report'] {
  const { sourceCode } = context;
  // The scanner ends a line only at a line feed; ESLint also at a carriage return or U+2028.
  let lineStarts: number[] | undefined;
  const locate = ({ line, column, key = '' }: Spot): AST.SourceLocation => {
    lineStarts ??= [0, ...[...sourceCode.text.matchAll(/\n/g)].map(({ index }) => index + 1)];
    const start = Math.min((lineStarts[line - 1] ?? 0) + column - 1, sourceCode.text.length);
    const rest = sourceCode.text.slice(start, start + 200).split(/[\r\n]/)[0] ?? '';
    const length =
      key && rest.includes(key) ? rest.indexOf(key) + key.length : (/^[\w$.]*/.exec(rest)?.[0].length ?? 0);
    return { start: sourceCode.getLocFromIndex(start), end: sourceCode.getLocFromIndex(start + length) };
  };
  return (spot, messageId, data = {}) => {
    const texts = Object.entries({ key: spot.key ?? '', ...data }).map(([name, text]) => [
      name,
      printable(text),
    ]);
    context.report({ loc: locate(spot), messageId, data: Object.fromEntries(texts) });
  };
}
