// `envsync/eslint`. No top-level await here or below: a CommonJS configuration could not require it.
import type { ESLint, Linter, Rule } from 'eslint';
import { packageVersion } from '../project/package-files.js';
import { serveIfWorker } from './bridge.js';
import { noDirectAccess } from './no-direct-access.js';
import { noUndocumented } from './no-undocumented.js';

interface Plugin extends ESLint.Plugin {
  rules: Record<'no-undocumented' | 'no-direct-access', Rule.RuleModule>;
  configs: { recommended: Linter.Config };
}

const recommended: Linter.Config = {
  name: 'envsync/recommended',
  rules: { 'envsync/no-undocumented': 'error' },
};

const plugin: Plugin = {
  meta: { name: 'envsync', namespace: 'envsync', version: packageVersion() },
  rules: { 'no-undocumented': noUndocumented, 'no-direct-access': noDirectAccess },
  configs: { recommended },
};
recommended.plugins = { envsync: plugin };

serveIfWorker();

// The second name makes `require` give the plugin itself, which ESLint compares by identity.
export { plugin as default, plugin as 'module.exports' };
