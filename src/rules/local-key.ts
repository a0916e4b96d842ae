import { shellWord } from '../text/words.js';
import type { Finding, Wording } from './finding.js';

/** A key in an env file that the template lacks. */
export interface LocalKey {
  key: string;
  file: string;
  line: number;
  /** The template that would document it. */
  template: string;
  kind: 'personal' | 'stale' | 'other-branch' | 'undocumented';
  /** For a stale key, the commit that took it out of the template. */
  removedIn: { id: string; author: string } | undefined;
  /** A branch whose template has the key, and that may still be checked out. */
  neededBy: string | undefined;
  /** Comment lines that stood above it in the template. */
  templateComments: ReadonlySet<string>;
  /** The template in the working tree has it; the one that is being pushed does not. */
  onlyUncommitted: boolean;
}

export function localKeyFindings(keys: readonly LocalKey[], { display, command }: Wording): Finding[] {
  return keys.flatMap(({ key, file, line, template, kind, removedIn, onlyUncommitted }): Finding[] => {
    const place = { key, file, line };
    if (kind === 'stale') {
      const when = removedIn ? ` (removed by ${removedIn.author} in ${removedIn.id.slice(0, 7)})` : '';
      const message = `${key}: no longer in ${display(template)}${when}`;
      return [
        {
          rule: 'stale',
          severity: 'warning',
          ...place,
          message,
          hint: `To remove stale keys: ${command} cleanup`,
        },
      ];
    }
    if (kind !== 'undocumented') return [];
    const path = shellWord(display(template));
    const [message, hint] = onlyUncommitted
      ? [
          `${key}: added to ${display(template)}, but not committed`,
          `Commit the template: git add ${path} && git commit -m "Document new keys"`,
        ]
      : [
          `${key}: not documented in ${display(template)}`,
          `To document it: ${command} sync --reverse\nIf only you need it: ${command} ignore ${key}`,
        ];
    return [{ rule: 'undocumented', severity: 'error', ...place, message, hint }];
  });
}
