import { type AuditRule, finding } from './facts.js';

export const undescribed: AuditRule = {
  names: ['undescribed'],
  find({ templates, code }) {
    const describedInCode = new Set(code.reads.flatMap(({ key, description }) => (description ? key : [])));
    return templates.flatMap(({ path: file, contract }) =>
      [...contract.keys.values()]
        .filter(({ key, description }) => !description && !describedInCode.has(key))
        .map(({ key, line }) =>
          finding(
            'undescribed',
            'info',
            { key, file, line },
            'has no description',
            'Say what it is for, in a comment directly above it.',
          ),
        ),
    );
  },
};
