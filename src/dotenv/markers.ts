import { type Comment, commentsAbove, type EnvDocument, inlineCommentOf, isNamedEntry } from './document.js';

export const LOCAL_MARKER = '# @local';

/** A comment that starts with `@`. It speaks of the one key below it, never of a section. */
export function isAnnotation({ text }: Pick<Comment, 'text'>): boolean {
  return /^\s*#+\s*@/.test(text);
}

export function isLocalMarker(comment: Pick<Comment, 'text'>): boolean {
  return /^\s*#+\s*(?:@\S+\s+){0,20}@local(?![\w-])/.test(comment.text);
}

/** The keys that the file's owner marked as personal, with `# @local` above them or after the value. */
export function personalKeys({ nodes }: EnvDocument): Set<string> {
  const keys = new Set<string>();
  for (const [index, node] of nodes.entries()) {
    if (!isNamedEntry(node)) continue;
    if (isLocalMarker({ text: inlineCommentOf(node) }) || commentsAbove(nodes, index).some(isLocalMarker))
      keys.add(node.key);
  }
  return keys;
}
