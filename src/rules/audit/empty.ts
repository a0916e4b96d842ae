import { groupBy } from '../../collections.js';
import { mayBeAbsent } from '../../contract/validate.js';
import { type AuditRule, finding, placeOf, settingsIn } from './facts.js';
import { firstNeedingValue } from './reading.js';

export const empty: AuditRule = {
  names: ['empty'],
  find(facts) {
    const uses = groupBy(facts.uses, ({ key }) => key);
    // A tracked file leaves a value empty so that a private one can fill it in.
    const own = facts.envFiles.filter(({ sharing }) => sharing !== 'tracked');
    return own.flatMap((file) =>
      settingsIn(file).flatMap((setting) => {
        const { key, value } = setting;
        const spec = file.template?.contract.keys.get(key);
        if (value.trim() !== '' || file.overrides(key) || (spec && mayBeAbsent(spec))) return [];
        const served = (uses.get(key) ?? []).filter(
          ({ template }) => file.folder === '' || !template || template === file.template,
        );
        const read = firstNeedingValue(served.flatMap(({ reads }) => reads));
        if (spec?.required)
          return finding('empty', 'high', setting, 'empty, but required', 'Give it a value.');
        if (!read) return [];
        const problem = `empty, yet read with no default at ${placeOf(facts, read)}`;
        return finding(
          'empty',
          'medium',
          setting,
          problem,
          'Give it a value, or mark it # @optional in the template.',
        );
      }),
    );
  },
};
