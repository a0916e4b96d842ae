import type { Contract } from '../contract/contract.js';
import { isRequired, type ValidateOptions, validateValues } from '../contract/validate.js';
import type { Finding } from './finding.js';

interface Place {
  path: string;
  line: number | null;
}

export interface ContractFacts {
  contract: Contract;
  /** Where the template or schema documents a key. */
  documentedAt(key: string): Place;
  values: ReadonlyMap<string, string>;
  /** Where a key gets its value. */
  setAt(key: string): Place | undefined;
  /** Where the user commented a key out. */
  commentedOutAt(key: string): Place | undefined;
  /** What the values came from, for messages: `.env`, or `the environment`. */
  source: string;
  /** What adds a missing key. */
  remedy: string;
}

/** `missing`, `empty` and `invalid`: where the values break the template's promises. */
export function contractFindings(facts: ContractFacts, options: ValidateOptions): Finding[] {
  const { contract, values } = facts;
  return validateValues(contract, values, options).map(({ rule, severity, key, message }) => {
    const at = ({ path, line }: Place): Pick<Finding, 'key' | 'file' | 'line'> => ({ key, file: path, line });
    if (rule !== 'missing') {
      const hint =
        rule === 'empty'
          ? 'Give empty keys a value, or mark them # @optional in the template.'
          : 'Correct the value.';
      const required = rule === 'empty' && severity === 'error';
      const place = at(facts.setAt(key) ?? facts.documentedAt(key));
      return {
        rule,
        severity,
        ...place,
        message: `${key}: ${message}`,
        hint: required ? 'Give it a value.' : hint,
      };
    }
    const commented = facts.commentedOutAt(key);
    const spec = contract.keys.get(key);
    if (!commented || !spec) {
      const text = message.replace('missing', () => `missing from ${facts.source}`);
      return {
        rule,
        severity,
        ...at(facts.documentedAt(key)),
        message: `${key}: ${text}`,
        hint: facts.remedy,
      };
    }
    const required = isRequired(contract, spec, values, options.mode);
    const text = `${key}: commented out${required ? ', but required' : ''}`;
    return {
      rule,
      severity: required ? 'error' : 'warning',
      ...at(commented),
      message: text,
      hint: 'Remove the # to use the key.',
    };
  });
}

/** Annotations that are misspelt or have bad arguments. */
export function annotationFindings(file: string, contract: Contract): Finding[] {
  return contract.problems.map(({ severity, key, line, message, hint }) => ({
    rule: 'syntax',
    severity,
    key,
    file,
    line,
    message: key ? `${key}: ${message}` : message,
    hint,
  }));
}
