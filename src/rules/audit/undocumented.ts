import { isPlatformKey } from '../../scan/platform-keys.js';
import { localKeyFindings } from '../local-key.js';
import { type AuditRule, atLevel, finding } from './facts.js';
import { firstNeedingValue } from './reading.js';

export const undocumented: AuditRule = {
  names: ['undocumented', 'stale'],
  find(facts) {
    const written = new Set(facts.code.writes.flatMap(({ key, origin }) => (origin === 'source' ? key : [])));
    const uses = facts.uses.filter(
      ({ key, documented }) => !documented && !isPlatformKey(key) && !written.has(key),
    );
    const inCode = uses.map(({ reads, template }) =>
      finding(
        'undocumented',
        firstNeedingValue(reads) ? 'medium' : 'low',
        reads[0],
        `read, but not documented in ${template ? facts.display(template.path) : 'any template'}`,
        `To document it: ${facts.command} sync --reverse --code`,
      ),
    );
    const reported = new Set(uses.map(({ key, template }) => `${key}\0${template?.path}`));
    const others = facts.localKeys.filter(({ key, template }) => !reported.has(`${key}\0${template}`));
    const inEnvFiles = localKeyFindings(others, facts).map((each) =>
      atLevel(each, each.rule === 'stale' ? 'low' : 'medium'),
    );
    return [...inCode, ...inEnvFiles];
  },
};
