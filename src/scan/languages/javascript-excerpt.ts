// Most files that touch the environment do so in a line or two of `process.env.KEY` or `wrapper('KEY')`.
// Such a file offers nothing to others, so the parser can be spared all that those lines do not need.
import { FAILURE } from '../parse/lowerings.js';
import { Excerpt, ownText, type Statement } from './javascript-statements.js';
import { JAVASCRIPT_TRIGGER } from './javascript-trigger.js';

/** A key that is not in capitals has an underscore, which no method of an object has inside its name. */
const PLAIN_READ = /(?:process|import\.meta)\.env\.(?:[A-Z_][A-Z\d_]*|[a-z\d]+_\w+)(?![\w$])/g;
const LITERAL_NAME = /^\(\s*(?:'[^'\\\n]*'|"[^"\\\n]*")\s*[,)]/;
const NAMING = /^(?:import \{[\w\s,$]*\}|(?:export )?(?:const|let|function) [\w$]+)|<typeof [\w$.]+>/gm;
const DOC_COMMENT = /^[ \t]*\/\*\*\r?\n(?:[ \t]*\*(?!\/).*\r?\n)*[ \t]*\*\//gm;

/** What follows such a read settles how it copes without a value, whatever is done with its result. */
const SETTLED_READ = /\.env\.\w+\s*(?:\|\||\?[?\s]|&&|!?=)/g;
const ASSIGNED = /(?<![\w$.#])([\w$]+)(?::[^=\n]{1,100}|\s*(?:\|\||\?\?)?)=(?![=>])/g;
/** Where a default may stand: after `||` or `??`, or as a branch of a conditional. */
const ALTERNATIVE = /(?:\|\||\?[?\s]|\s:\s)\s*(?:.*[([]\s*\n)*.*/g;

/** A name that must be defined somewhere, in the first group. The rest passes over strings, casts and members. */
const NAME = /'[^'\n]*'|"[^"\n]*"|\bas \w+|\.\.\.|(?:this\.)?#?([A-Za-z_$][\w$]*)|\.[\w$]+/g;
const NAME_CHARACTER = /[\w$]/;
const KEYWORD =
  /^(?:const|let|var|return|if|else|await|async|function|class|export|default|new|this|true|false|null|undefined|string|number)$/;
const BEFORE_DECLARED = /\b(?:(?:const|let|var) (?:[{[][^=]*|.*, )?|import .*|(?:function|class|enum) )$/;
const BEFORE_MEMBER = /(?:^\s*|[a-z;{)] |this\.)#?$/;
const AFTER_MEMBER = /^[?!]?(?::[^=]+| ?(?:\|\||\?\?)?)=(?![=>])|^\([^()]*(?:\)[^=]*\{|$)/;
const TAKES_APART = /^(?:import\b|(?:export )?(?:const|let|var) [{[])/;
const FAILING_LINE = new RegExp(FAILURE.source.replace('^', '^[ \\t]*'), 'm');
/** Past this, following names costs more than parsing everything. */
const MOST_NAMES = 200;
const LONGEST_CONTEXT = 200;

/** The text with the rest blanked out, or nothing if it reaches the environment in any other way. */
export function excerptPlainReads(source: string, wrappers: readonly string[]): string | undefined {
  const text = source.replace(DOC_COMMENT, (comment) =>
    comment.includes('${') ? comment : ' '.repeat(comment.length),
  );
  if (JAVASCRIPT_TRIGGER.test(text.replace(PLAIN_READ, ''))) return undefined;
  if (wrappers.length > 0 && isUsedFreely(text, wrappers)) return undefined;

  const excerpt = new Excerpt(text);
  const mentionsOf = (names: readonly string[]): number[] =>
    [...new Set(names)].flatMap((name) => placesOf(text, name));
  const keepAt = (offsets: readonly number[]): string[] =>
    [...new Set(offsets.map((offset) => excerpt.keepAt(offset)))].map((statement) =>
      ownText(text, statement),
    );
  const reads = keepAt(offsetsOf(text, '.env.'));
  const calls = keepAt(mentionsOf(wrappers)).filter((code) => !code.startsWith('import '));

  // What is done with a read's variable tells whether the key is optional.
  const variables = [
    ...reads.filter((code) => code.replace(SETTLED_READ, '').includes('.env.')),
    ...calls,
  ].flatMap((code) => [...code.matchAll(ASSIGNED)].map(([, name = '']) => name));
  if (variables.length > MOST_NAMES) return undefined;
  for (const offset of mentionsOf(variables)) excerpt.keepAt(offset);

  const needed = [...reads.flatMap((code) => code.match(ALTERNATIVE) ?? []), ...calls].flatMap(namesIn);
  // A file may have a `process` of its own.
  if (!keepDefinitions(excerpt, ['process', ...needed])) return undefined;
  // A branch that fails shows that what its condition tests is required.
  return excerpt.blankOthers(FAILING_LINE);
}

/** Where a name stands as a whole word. Compiling a pattern for each file's names would cost far more. */
function placesOf(text: string, name: string): number[] {
  return offsetsOf(text, name).filter(
    (at) => !NAME_CHARACTER.test(text.charAt(at - 1) + text.charAt(at + name.length)),
  );
}

function offsetsOf(text: string, part: string): number[] {
  const offsets: number[] = [];
  for (let at = text.indexOf(part); at >= 0; at = text.indexOf(part, at + part.length)) offsets.push(at);
  return offsets;
}

function namesIn(code: string): string[] {
  return [...code.matchAll(NAME)].flatMap(([, name]) => (name && !KEYWORD.test(name) ? name : []));
}

/** Whether one is anything but imported under its own name, called with a literal name, or declared anew. */
function isUsedFreely(text: string, wrappers: readonly string[]): boolean {
  const rest = text.replace(NAMING, (naming) => (/\sas\s/.test(naming) ? naming : ''));
  return wrappers.some((name) =>
    placesOf(rest, name).some((at) => !LITERAL_NAME.test(rest.slice(at + name.length))),
  );
}

/** Keeps what may define the names, and the names in that. False if they are too many. */
function keepDefinitions(excerpt: Excerpt, first: readonly string[]): boolean {
  const { text } = excerpt;
  const names = new Set(first);
  // The set grows while it is walked.
  for (const name of names) {
    if (names.size > MOST_NAMES) return false;
    for (const offset of placesOf(text, name)) {
      const statement = excerpt.statementAt(offset);
      if (!mayDefine(text, statement, offset, offset + name.length) || !excerpt.keepWhole(statement))
        continue;
      const code = text.slice(statement.start, statement.end);
      if (!code.startsWith('import ')) for (const word of namesIn(code)) names.add(word);
    }
  }
  return true;
}

/** Whether the name from `start` to `end` may be declared or assigned there. */
function mayDefine(
  text: string,
  { parent, start: statementStart }: Statement,
  start: number,
  end: number,
): boolean {
  if (!parent || text[end] === '.') return false;
  if (parent.parent && TAKES_APART.test(text.slice(parent.start, parent.start + 20))) return true;
  const head = text.slice(Math.max(start - LONGEST_CONTEXT, 0), start);
  const before = head.slice(head.lastIndexOf('\n') + 1);
  if (BEFORE_DECLARED.test(before)) return true;
  // Further down in a statement, it is a parameter or an argument.
  if (start - before.length > statementStart) return false;
  const [after = ''] = text.slice(end, end + LONGEST_CONTEXT).split(/[\r\n]/, 1);
  return BEFORE_MEMBER.test(before) && AFTER_MEMBER.test(after);
}
