import { isPlatformKey } from '../../scan/platform-keys.js';
import { type AuditRule, finding } from './facts.js';

export const directAccess: AuditRule = {
  names: ['direct-access'],
  offByDefault: true,
  find({ uses, code, isSchemaFile }) {
    const withSchema = new Set(code.reads.flatMap(({ file, kind }) => (kind === 'schema' ? file : [])));
    const isAllowed = isSchemaFile ?? ((file: string) => withSchema.has(file));
    const hint =
      'Take it from the module that validates the environment. "schemaFiles" in the settings names that module.';
    return uses.flatMap(({ key, reads }) => {
      // Bundlers replace `process.env.NODE_ENV` only where it is written out.
      const read = reads.find(({ file, kind }) => kind === 'direct' && !isAllowed(file));
      return read && !isPlatformKey(key)
        ? finding('direct-access', 'medium', read, 'read outside the schema file', hint)
        : [];
    });
  },
};
