import type { DocsResult } from '../commands/docs/docs.js';
import type { Line } from '../text/terminal.js';

/** What `--write` and `--check` did. */
export function docsText({ file, changed, dryRun, fix }: DocsResult): Line[] {
  if (fix) return [{ text: `${file} is out of date. To fix: ${fix}`, tone: 'error' }];
  if (!changed) return [{ text: `${file} is up to date.`, tone: 'success' }];
  return [dryRun ? `Would update ${file}.` : { text: `Updated ${file}.`, tone: 'success' }];
}
