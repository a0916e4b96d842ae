import type { EnvNode } from './document.js';

export const PEM_BEGIN = /-----BEGIN [A-Z0-9 ]{1,60}-----/;
export const PEM_END = /-----END [A-Z0-9 ]{1,60}-----/;

const BASE64_LINE = /^[\w+/-]+={0,2}\\?["'`]?$/;
const PEM_HEADER = /^(?:Proc-Type|DEK-Info|Version|Comment): /;
const USUAL_KEY = /^[A-Z][A-Z0-9]*(?:_[A-Z0-9]+)+=/;

/**
 * dotenv takes a base64 line that ends in `=` for a key, so an unquoted PEM or a wrapped token
 * turns secret text into key names. This marks such lines, also where they are commented out.
 */
export function markKeyMaterial(nodes: EnvNode[]): void {
  let insidePem = false;
  let previous = '';
  for (const node of nodes) {
    if (node.kind === 'blank') continue;
    const content = (node.kind === 'comment' ? node.text.replace(/^\s*#+/, '') : node.text).trim();
    const base64 = BASE64_LINE.test(content) && !USUAL_KEY.test(content);
    if (insidePem && !base64 && !PEM_HEADER.test(content)) insidePem = false;

    if (
      insidePem ||
      (base64 && (continuesBase64(previous, content) || looksRandom(content) || /^.{6,}==/.test(content)))
    ) {
      if (node.kind === 'entry') node.keyMaterial = true;
      if (node.kind === 'comment') node.commented = undefined;
    }
    if (PEM_BEGIN.test(content) && !PEM_END.test(content)) insidePem = true;
    previous = content;
  }
}

/** The line above is a full line of base64 without padding: alone, or as an unquoted value. */
function continuesBase64(above: string, content: string): boolean {
  if (above.length < 40) return false;
  const run = above.slice(above.indexOf('=') + 1);
  if (!/^[\w+/-]+$/.test(run) || !/[a-z]/.test(run) || !/[A-Z]/.test(run)) return false;
  // A one-line token can have that width too, so below a value the line must have the shape of an ending.
  return (
    run === above ||
    ((run.length === 64 || run.length === 76) &&
      content.length % 4 === 0 &&
      /[a-z]/.test(content) &&
      /[A-Z]/.test(content))
  );
}

/** Names change case at word boundaries; base64 does so all the time. */
function looksRandom(text: string): boolean {
  if (text.length < 12 || !/[a-z]/.test(text) || !/[A-Z]/.test(text)) return false;
  const runs = text.match(/[a-z]+|[A-Z]+|[0-9]+/g) ?? [];
  const words = (text.match(/[A-Z]?[a-z]{2,}|[A-Z]{2,}(?![a-z])/g) ?? []).filter((word) =>
    /[aeiouy]/i.test(word),
  );
  return (
    runs.length > text.length * 0.35 && words.join('').length < text.length * (text.length < 24 ? 0.5 : 0.7)
  );
}
