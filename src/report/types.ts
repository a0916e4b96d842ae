import type { TypesResult } from '../commands/types/types.js';
import type { Line } from '../text/terminal.js';

export function typesText({ files, dryRun, fix }: TypesResult): Line[] {
  const lines = files.map(({ file, template, changed }): Line => {
    if (!changed) return `${file} is up to date.`;
    if (fix) return { text: `${file} is out of date with ${template}.`, tone: 'error' };
    return { text: `${dryRun ? 'Would write' : 'Wrote'} ${file} from ${template}.`, tone: 'success' };
  });
  return fix ? [...lines, `  Run ${fix}`] : lines;
}
