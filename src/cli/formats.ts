import { EnvsyncError } from '../errors.js';
import type { Outcome } from './command.js';
import type { Flags } from './flags.js';

/** Gives the whole output, or `undefined` where the command's result has no such form. */
type Formatter = (outcome: Outcome) => Promise<string | undefined>;

const FORMATTERS: Record<string, Formatter> = {
  json: async ({ data }) => `${JSON.stringify(data, null, 2)}\n`,
};

/** The formatter that the flags ask for; none for plain text. */
export function chooseFormatter(flags: Flags): Formatter | undefined {
  const format = flags.text('format') ?? (flags.has('json') ? 'json' : 'text');
  if (format === 'text') return undefined;
  if (Object.hasOwn(FORMATTERS, format)) return FORMATTERS[format];
  throw new EnvsyncError(`unknown format ${format}`, `Use text, ${Object.keys(FORMATTERS).join(', ')}.`);
}
