import type { ValueType } from './value-type.js';

/** When a key is required. With no `values`, a condition asks whether the other key is set and not false. */
export type Condition =
  | { kind: 'key'; key: string; values: string[]; negated: boolean }
  | { kind: 'mode'; modes: string[]; negated: boolean };

/** The value that a key must have in some modes; with no modes, in all. */
export interface FixedValue {
  value: string;
  modes: string[];
}

export type SecretEncoding = 'base64' | 'base64url' | 'hex';
export const DEFAULT_SECRET_BYTES = 32;

/** All that a template says about one key. */
export interface KeySpec {
  key: string;
  line: number;
  /** False where the key is only commented out, so documented and optional. */
  active: boolean;
  defaultValue: string;
  /** The plain comment lines, joined by spaces. */
  description: string;
  /** Must not be empty, whatever the mode and the other keys; by `@required` or the header. */
  required: boolean;
  /** By `@optional` or the header. */
  optional: boolean;
  /** The key is required while any of these holds, and optional otherwise. */
  conditions: Condition[];
  fixed: FixedValue[];
  /** As declared by `@sensitive`, `@generate`, `@public` or the header; `undefined` when unsaid. */
  sensitive: boolean | undefined;
  renamedFrom: string[];
  /** How many random bytes. */
  generate: number | undefined;
  generateAs: SecretEncoding | undefined;
  /** The question to ask, or `true` for a bare `@prompt`. */
  prompt: string | true | undefined;
  example: string | undefined;
  /** The reason, or `true` where none is given. */
  deprecated: string | true | undefined;
  type: ValueType | undefined;
  /** The type as written, such as `enum(file, redis)`. */
  typeText: string | undefined;
}

/** A key of which nothing is said. */
export function plainSpec(key: string, line = 0): KeySpec {
  return {
    key,
    line,
    active: true,
    defaultValue: '',
    description: '',
    required: false,
    optional: false,
    conditions: [],
    fixed: [],
    sensitive: undefined,
    renamedFrom: [],
    generate: undefined,
    generateAs: undefined,
    prompt: undefined,
    example: undefined,
    deprecated: undefined,
    type: undefined,
    typeText: undefined,
  };
}
