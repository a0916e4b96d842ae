import { type Comment, commentsAbove, type EnvDocument, type EnvNode, isNamedEntry } from './document.js';
import { applyEdits } from './edit.js';

/** Removes every assignment of the keys, and those comments directly above them that `goesWith` picks. */
export function removeKeys(
  document: EnvDocument,
  keys: ReadonlySet<string>,
  goesWith: (comment: Comment, key: string, isLastOfRun: boolean) => boolean,
): EnvDocument {
  const { nodes } = document;
  const remove = new Set<EnvNode>();
  for (const [index, node] of nodes.entries()) {
    if (!isNamedEntry(node) || !keys.has(node.key)) continue;
    remove.add(node);
    const isLastOfRun = nodes[index + 1]?.kind !== 'entry';
    for (const comment of commentsAbove(nodes, index))
      if (goesWith(comment, node.key, isLastOfRun)) remove.add(comment);
  }
  return applyEdits(document, { remove });
}
