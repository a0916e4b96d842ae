import type { Context, Script } from 'node:vm';

const TIME_LIMIT_MS = 1000;
// A template full of slow patterns must not hold up a hook for a second each.
const SHORT_LIMIT_MS = 50;
const PATIENCE_MS = 3000;

let wastedMs = 0;
let runner: { script: Script; context: Context } | undefined;

/**
 * Tests every text against a pattern from the template, and gives `undefined` when that takes too long.
 * Only a script's time limit can interrupt a regular expression; the script is this fixed line.
 */
export function matchesInTime(pattern: RegExp, texts: readonly string[]): boolean | undefined {
  if (!runner) {
    const vm = process.getBuiltinModule('node:vm');
    runner = { script: new vm.Script('test()'), context: vm.createContext() };
  }
  runner.context.test = (): boolean => texts.every((text) => pattern.test(text));
  const timeout = wastedMs < PATIENCE_MS ? TIME_LIMIT_MS : SHORT_LIMIT_MS;
  const start = Date.now();
  try {
    return runner.script.runInContext(runner.context, { timeout }) === true;
  } catch {
    return undefined;
  } finally {
    runner.context.test = undefined;
    const elapsed = Date.now() - start;
    if (elapsed > SHORT_LIMIT_MS) wastedMs += elapsed;
  }
}
