import { isPlatformKey } from '../../scan/platform-keys.js';
import { type AuditRule, finding } from './facts.js';
import { firstNeedingValue, isTooling } from './reading.js';

export const undefinedRule: AuditRule = {
  names: ['undefined'],
  find: ({ uses, command }) =>
    uses.flatMap(({ key, reads, documented, isSet }) => {
      if (documented || isSet || isPlatformKey(key)) return [];
      const hint = `Set it, and document it: ${command} sync --reverse --code`;
      const needy = firstNeedingValue(reads);
      if (!needy) return finding('undefined', 'low', reads[0], 'set nowhere; the code does without it', hint);
      const level = isTooling(needy.file) ? 'medium' : 'critical';
      return finding('undefined', level, needy, 'read with no default, and set nowhere', hint);
    }),
};
