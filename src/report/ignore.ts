import type { IgnoreResult } from '../commands/ignore.js';
import type { Line } from '../text/terminal.js';

export function ignoreText({ marked, dryRun }: IgnoreResult): Line[] {
  return marked.map(({ key, file, changed }) =>
    changed
      ? `${dryRun ? 'would mark' : 'marked'} ${key} in ${file} as personal`
      : `${key} in ${file} is personal already`,
  );
}
