import { toUpperSnake } from '../../scan/key-shape.js';
import { isLibraryKey } from '../../scan/library-keys.js';
import { isPlatformKey } from '../../scan/platform-keys.js';
import { type AuditRule, finding } from './facts.js';
import { namesInUse } from './names.js';

const GENERIC =
  /^(?:KEY|SECRET|TOKEN|PASSWORD|PASS|URL|URI|NAME|ID|VALUE|DATA|CONFIG|FLAG|TYPE|VAR|FILE|DIR)$/;

export const naming: AuditRule = {
  names: ['naming'],
  find: (facts) =>
    namesInUse(facts).flatMap((name) => {
      const { key } = name;
      // .NET spells `Section:Setting` as `Section__Setting`.
      if (isPlatformKey(key) || isLibraryKey(key) || /[a-z]__[A-Z]/.test(key)) return [];
      if (GENERIC.test(key)) {
        const hint = `Say whose it is, as in PAYMENTS_${key}.`;
        return finding('naming', 'info', name, 'so generic that another program may set it too', hint);
      }
      if (/^[A-Z_][A-Z\d_]*$/.test(key)) return [];
      const better = toUpperSnake(key).replace(/\W/g, '_').replace(/^\d/, '_$&');
      return finding('naming', 'low', name, 'not UPPER_SNAKE_CASE', `Rename it to ${better}.`);
    }),
};
