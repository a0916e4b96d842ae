export { type CheckEnvOptions, checkEnv, type Env, type LoadEnvOptions, loadEnv } from './load.js';
export { declareEnv, type EnvDeclaration, envRegistry, type RegistryOptions } from './registry.js';
export { EnvError, type EnvProblem, type EnvReport } from './report.js';
export { type Variable, type VariableOptions, variable } from './variable.js';
