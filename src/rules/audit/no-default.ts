import { isPlatformKey } from '../../scan/platform-keys.js';
import { type AuditRule, finding } from './facts.js';
import { needsValue } from './reading.js';

const MANY = 3;

export const noDefault: AuditRule = {
  names: ['no-default'],
  find: ({ uses }) =>
    uses.flatMap(({ key, reads, documented }) => {
      const inCode = reads.filter(({ kind }) => kind !== 'config');
      const [first] = inCode;
      const isValidated = documented?.spec.required || reads.some(({ kind }) => kind === 'schema');
      if (!first || inCode.length < MANY || !inCode.every(needsValue) || isValidated || isPlatformKey(key))
        return [];
      const problem = `read in ${inCode.length} places, with no default and no validation`;
      return finding(
        'no-default',
        'low',
        first,
        problem,
        'Check it once at start-up, or mark it # @required in the template.',
      );
    }),
};
