import { commentsAbove, type EnvDocument, type EnvNode, isNamedEntry, keyOf } from './document.js';
import { applyEdits } from './edit.js';
import { referencedKeys } from './references.js';

/** A key to add, as the lines to write. */
export interface NewKey {
  lines: string[];
  /** Its value, which may refer to keys that must come first. */
  value: string;
}

/**
 * Adds keys to `document` beside the neighbours they have in `model`: after the nearest key above that
 * both files have, else in front of the nearest one below, else at the end.
 */
export function placeKeys(
  document: EnvDocument,
  model: EnvDocument,
  newKeys: ReadonlyMap<string, NewKey>,
): EnvDocument {
  const { nodes } = document;
  const indexOfKey = new Map<string, number>();
  for (const [index, node] of nodes.entries()) {
    const key = keyOf(node);
    if (key !== undefined && (node.kind === 'entry' || !document.entries.has(key)))
      indexOfKey.set(key, index);
  }

  const insert = new Map<number, string[]>();
  const placedAt = new Map<string, number>();
  let spot = startingSpot(document, model, indexOfKey);
  let blankSinceLastKey = false;
  for (const node of model.nodes) {
    const key = keyOf(node);
    if (node.kind === 'blank') blankSinceLastKey = true;
    if (key === undefined) continue;
    const newKey = model.entries.get(key) === node ? newKeys.get(key) : undefined;
    const existing = indexOfKey.get(key);
    if (newKey) {
      // Loaders expand `${KEY}` from the top down.
      const needs = referencedKeys(newKey.value).map(
        (name) => placedAt.get(name) ?? after(nodes, indexOfKey.get(name) ?? -1),
      );
      // A key that the file has only commented out goes right below that line.
      const at = needs.reduce(
        (latest, each) => Math.max(latest, each),
        existing === undefined ? spot : existing + 1,
      );
      const lines = insert.get(at) ?? [];
      const followsText = lines.length > 0 || (at > 0 && nodes[at - 1]?.kind !== 'blank');
      // Without a gap, comments that end the file would come to describe the new key.
      const followsProse = lines.length === 0 && commentsAbove(nodes, at).length > 0;
      if (followsText && (blankSinceLastKey || followsProse)) lines.push('');
      for (const line of newKey.lines) lines.push(line);
      insert.set(at, lines);
      placedAt.set(key, at);
    } else if (existing !== undefined) {
      const waiting = insert.get(spot);
      const isAboveThisKey = spot === existing - commentsAbove(nodes, existing).length;
      if (waiting && isAboveThisKey && blankSinceLastKey && waiting.at(-1) !== '') waiting.push('');
      spot = after(nodes, existing);
    } else continue;
    blankSinceLastKey = false;
  }
  return applyEdits(document, { insert });
}

/** Where keys go that have no known neighbour above them. */
function startingSpot(
  { nodes }: EnvDocument,
  model: EnvDocument,
  indexOfKey: ReadonlyMap<string, number>,
): number {
  for (const node of model.nodes) {
    const index = indexOfKey.get(keyOf(node) ?? '');
    if (index === undefined) continue;
    const top = index - commentsAbove(nodes, index).length;
    // A `#!` line must stay first.
    return top === 0 && nodes[0]?.text.startsWith('#!') ? 1 : top;
  }
  return nodes.length;
}

/** The place after a key, and after any lines that continue its value without quotes. */
function after(nodes: readonly EnvNode[], index: number): number {
  let at = index + 1;
  while (index >= 0 && continuesValue(nodes[at])) at++;
  return at;
}

export function continuesValue(node: EnvNode | undefined): boolean {
  return node?.kind === 'junk' || (node?.kind === 'entry' && !isNamedEntry(node));
}
