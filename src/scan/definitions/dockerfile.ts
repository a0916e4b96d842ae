import { continuedLines, type DefinitionReader, literal, type Setting, unquote } from './definition.js';

const WORD = /(?:"(?:[^"\\]|\\.)*"?|'[^']*'?|\\.|[^\s"'\\])+/g;

/** `ENV` and `ARG`. Each instruction is a block of its own, since a later one may change a key on purpose. */
export const dockerfile: DefinitionReader = {
  source: 'dockerfile',
  path: /(?:^|[/.])(?:[Dd]ocker|Container)file(?:[.-](?!(?:md|[jt]s|py|rb|go|dockerignore)$)[\w.-]{1,99})?$/,
  read(text) {
    const settings: Setting[][] = [];
    let heredocEnd: string | undefined;
    for (const parts of continuedLines(text)) {
      const whole = parts.map((part) => part.text).join(' ');
      if (heredocEnd !== undefined) {
        if (whole.trim() === heredocEnd) heredocEnd = undefined;
      } else if (/^\s*(?:ENV|ARG)\s/i.test(whole)) {
        const words = parts.flatMap(({ text, line }) =>
          (text.match(WORD) ?? []).map((word) => ({ word, line })),
        );
        settings.push(settingsOf(words));
      } else heredocEnd = /(?<!<)<<-?["']?([A-Za-z_]\w*)/.exec(whole)?.[1];
    }
    return { settings: settings.flat() };
  },
};

function settingsOf([instruction, ...words]: readonly { word: string; line: number }[]): Setting[] {
  const [first, ...rest] = words;
  if (!instruction || !first) return [];
  const block = String(instruction.line);
  const isEnv = instruction.word.toUpperCase() === 'ENV';
  if (isEnv && !first.word.includes('=')) {
    const value = literal(unquote(rest.map(({ word }) => word).join(' ')));
    return [{ key: first.word, line: first.line, block, value }];
  }
  return words.flatMap(({ word, line }) => {
    const [key = '', text] = word.split(/=(.*)/s);
    if (isEnv && text === undefined) return [];
    return { key, line, block, value: literal(text && unquote(text)) };
  });
}
