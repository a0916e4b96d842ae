import { compose } from './compose.js';
import type { DefinitionReader, Definitions, Reading } from './definition.js';
import { dockerfile } from './dockerfile.js';
import { envrc } from './envrc.js';
import { kubernetes } from './kubernetes.js';
import { makefile } from './makefile.js';
import { workflow } from './workflow.js';

/** The first that fits a file reads it. */
const READERS: readonly DefinitionReader[] = [workflow, compose, kubernetes, dockerfile, makefile, envrc];

// A name in mixed case with no underscore may be a line of somebody's secret.
const KEY = /^(?:[A-Z_][A-Z\d_]{0,199}|[A-Za-z]\w{0,99}_\w{1,99})$/;
const MARKER = /envsync:(?:allow|ignore)|gitleaks:allow|pragma: allowlist secret/;

export function mayHoldDefinitions(path: string): boolean {
  return READERS.some((reader) => reader.path.test(path));
}

/** The variables that a compose file, workflow, manifest, Dockerfile, Makefile or `.envrc` sets. */
export async function readDefinitions(file: string, text: string): Promise<Definitions> {
  const reader = READERS.find(({ path, trigger }) => path.test(file) && (trigger?.test(text) ?? true));
  if (!reader) return { definitions: [], services: [] };
  const { settings, services = [] } = await readOrSkip(reader, file, text);
  const marked = markedLines(text);
  const definitions = settings
    .filter(({ key }) => KEY.test(key))
    .map((setting) => ({
      passedOn: false,
      ...setting,
      file,
      source: reader.source,
      silenced: marked.has(setting.line),
    }));
  return { definitions, services };
}

async function readOrSkip(reader: DefinitionReader, file: string, text: string): Promise<Reading> {
  try {
    return await reader.read(text, file);
  } catch (error) {
    // Nested so deeply that the stack ran out: no tool would load such a file either.
    if (error instanceof RangeError) return { settings: [] };
    throw error;
  }
}

function markedLines(text: string): Set<number> {
  const lines = MARKER.test(text) ? text.split(/\r\n?|\n/) : [];
  return new Set(
    lines.flatMap((line, index) => (MARKER.test(line) ? index + (/^\s*#/.test(line) ? 2 : 1) : [])),
  );
}
