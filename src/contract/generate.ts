import { DEFAULT_SECRET_BYTES, type KeySpec } from './key-spec.js';

// The most that one call of getRandomValues gives.
const MOST_BYTES = 65_536;

/** A fresh secret from the system's secure random source, shaped to fit the key's type. */
export function generateSecret({ generate = DEFAULT_SECRET_BYTES, generateAs, type }: KeySpec): string {
  if (type?.name === 'uuid') return globalThis.crypto.randomUUID();
  const { startsWith = '', endsWith = '', minLength = 0, maxLength = Infinity } = type ?? {};
  const affixes = startsWith.length + endsWith.length;
  const bytesPerCharacter = generateAs === 'hex' ? 1 / 2 : 3 / 4;
  const size = Math.max(generate, Math.ceil((minLength - affixes) * bytesPerCharacter));
  const bytes = globalThis.crypto.getRandomValues(Buffer.alloc(Math.min(size, MOST_BYTES)));
  return (
    startsWith + bytes.toString(generateAs ?? 'base64').slice(0, Math.max(maxLength - affixes, 1)) + endsWith
  );
}
