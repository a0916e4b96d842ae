import type { Context, Script } from 'node:vm';

const TIME_LIMIT_MS = 1000;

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
  try {
    return runner.script.runInContext(runner.context, { timeout: TIME_LIMIT_MS }) === true;
  } catch {
    return undefined;
  } finally {
    runner.context.test = undefined;
  }
}
