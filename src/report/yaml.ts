import { RUNNER_MARK } from './github.js';

// What `JSON.stringify` leaves as it is, though a terminal or a YAML parser would act on it.
const RAW = /[\u007f-\u009f\u2028\u2029\u202a-\u202e\u2066-\u2069\ufeff\ufffe\uffff]/g;
const PLAIN = /^[\w./][\w./-]*$/;

/** JSON that parses to the same data, and is safe to show in a terminal or a CI log. */
export function toJson(data: unknown): string {
  const escaped = (character: string): string =>
    `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(data, null, 2).replace(RAW, escaped).replace(RUNNER_MARK, escaped);
}

/** The same data as `toJson` gives. Every string stays on one line, and reads alike in YAML 1.1 and 1.2. */
export async function toYaml(data: object): Promise<string> {
  const { stringify } = await import('yaml');
  return stringify(JSON.parse(JSON.stringify(data)), {
    compat: 'yaml-1.1',
    lineWidth: 0,
    // A JSON string is also a YAML string.
    customTags: (tags) => [
      {
        tag: 'tag:yaml.org,2002:str',
        default: true,
        identify: (value) => typeof value === 'string' && !PLAIN.test(value),
        resolve: (text: string) => text,
        stringify: ({ value }) => toJson(value),
      },
      ...tags,
    ],
  });
}
