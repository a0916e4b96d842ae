import type { EnvNode } from './document.js';

export const PEM_BEGIN = /-----BEGIN [A-Z0-9 ]{1,60}-----/;
export const PEM_END = /-----END [A-Z0-9 ]{1,60}-----/;

const BASE64_LINE = /^[\w+/-]+={0,2}\\?["'`]?$/;
const PEM_HEADER = /^(?:Proc-Type|DEK-Info|Version|Comment): /;
const USUAL_KEY = /^[A-Z][A-Z0-9]*(?:_[A-Z0-9]+)+=|^[A-Z]{2,}[0-9]*=$/;

/**
 * dotenv takes a base64 line that ends in `=` for a key, so an unquoted PEM or a wrapped token
 * turns secret text into key names. This marks such lines, also where they are commented out.
 */
export function markKeyMaterial(nodes: EnvNode[]): void {
  let insidePem = false;
  let afterBase64 = false;
  for (const node of nodes) {
    if (node.kind === 'blank') continue;
    const content = (node.kind === 'comment' ? node.text.replace(/^\s*#+/, '') : node.text).trim();
    const base64 = BASE64_LINE.test(content);
    if (insidePem && !base64 && !PEM_HEADER.test(content)) insidePem = false;

    const continuesSecret = afterBase64 && base64 && !USUAL_KEY.test(content);
    if (insidePem || continuesSecret || (base64 && looksRandom(content))) {
      if (node.kind === 'entry') node.keyMaterial = true;
      if (node.kind === 'comment') node.commented = undefined;
    }
    if (PEM_BEGIN.test(content) && !PEM_END.test(content)) insidePem = true;
    afterBase64 = isWrappedBase64(content, base64);
  }
}

/** A full line of base64 without padding, alone or as an unquoted value, which more may follow. */
function isWrappedBase64(content: string, alone: boolean): boolean {
  const run = alone ? content : content.slice(content.indexOf('=') + 1);
  const wrapWidth = alone ? run.length >= 40 : run.length === 64 || run.length === 76;
  return wrapWidth && /^[\w+/-]+$/.test(run) && looksRandom(run);
}

/** Names change case at word boundaries; base64 does so all the time. */
function looksRandom(text: string): boolean {
  if (text.length < 12 || !/[a-z]/.test(text) || !/[A-Z]/.test(text)) return false;
  const runs = text.match(/[a-z]+|[A-Z]+|[0-9]+/g) ?? [];
  const inWords = (text.match(/[A-Z]?[a-z]{3,}|[A-Z]{3,}(?=[_=]|$)/g) ?? []).join('').length;
  return runs.length > text.length * 0.35 && inWords < text.length * 0.6;
}
