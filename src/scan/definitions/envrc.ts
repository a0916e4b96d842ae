import { isNamedEntry, parseText } from '../../dotenv/document.js';
import { type DefinitionReader, literal } from './definition.js';

/** direnv's `export KEY=value`. The script is never run, so both arms of an `if` count, each as its own block. */
export const envrc: DefinitionReader = {
  source: 'envrc',
  path: /(?:^|\/)\.envrc(?:\.local|\.private)?$/,
  read: (text) => ({
    settings: parseText(text)
      .nodes.filter(isNamedEntry)
      .filter(({ exported }) => exported)
      .map(({ key, line, value }) => ({ key, line, block: String(line), value: literal(value) })),
  }),
};
