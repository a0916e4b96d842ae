import { groupBy } from '../../collections.js';
import { annotationFindings } from '../contract.js';
import { fileHealthFindings } from '../file-health.js';
import { type AuditFacts, type AuditFinding, type AuditRule, atLevel, finding } from './facts.js';

/** What `check` finds in one file by itself, and a key twice in one block of a definition. */
export const duplicate: AuditRule = {
  names: ['duplicate', 'syntax', 'encoding'],
  find(facts) {
    const files = new Map(
      [...facts.templates, ...facts.envFiles].map(({ path, document }) => [path, document]),
    );
    const health = [
      ...[...files].flatMap(([path, document]) => fileHealthFindings(path, document, facts)),
      ...facts.templates.flatMap(({ path, contract }) => annotationFindings(path, contract)),
    ];
    return [
      ...health.map((each) =>
        atLevel(each, each.severity === 'error' ? 'high' : each.rule === 'syntax' ? 'low' : 'medium'),
      ),
      ...inDefinitions(facts),
    ];
  },
};

function inDefinitions({ definitions }: AuditFacts): AuditFinding[] {
  const blocks = groupBy(definitions, ({ file, block, key }) => `${file}\0${block}\0${key}`);
  return [...blocks.values()].flatMap(([first, again]) =>
    first && again && !again.silenced && again.line !== first.line
      ? finding(
          'duplicate',
          'medium',
          again,
          `already set on line ${first.line}`,
          'Delete the line that you do not mean.',
        )
      : [],
  );
}
