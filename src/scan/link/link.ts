import type { Expr, Outline } from '../parse/outline.js';
import { Accesses } from './accesses.js';
import { argumentFor, calledBy } from './calls.js';
import { Definitions } from './definitions.js';
import type { ModuleIndex } from './modules.js';
import { Resolver } from './resolver.js';

/** The parsed files, with every name followed as far as they allow. */
export interface Program {
  outlines: Outline[];
  resolver: Resolver;
  accesses: Accesses;
}

const MOST_HANDOVERS = 5;

/** `holdsEnvironment` gathers where the environment is handed on. Passing it again spares finding that out again. */
export function link(
  parsed: ReadonlyMap<string, Outline>,
  modules: ModuleIndex,
  wrappers: readonly string[],
  holdsEnvironment = new Set<Expr>(),
): Program {
  const outlines = [...parsed.values()];
  const definitions = new Definitions(parsed, modules);
  // Each time the environment is found to be handed on, earlier answers are out of date.
  for (let round = 1; ; round++) {
    const resolver = new Resolver(definitions, holdsEnvironment);
    const found = outlines.flatMap(({ sites }) => sites.flatMap((site) => noteCall(resolver, site)));
    const accesses = new Accesses(resolver, outlines, wrappers);
    const proxies = outlines
      .flatMap(({ proxies }) => proxies)
      .filter(({ parts: [, getter] }) => getter?.body && accesses.effectsOf(getter.body).length > 0);
    const fresh = [...found, ...proxies].filter((expr) => !holdsEnvironment.has(expr));
    if (fresh.length === 0 || round === MOST_HANDOVERS) return { outlines, resolver, accesses };
    for (const expr of fresh) holdsEnvironment.add(expr);
  }
}

/** Records who calls what, and gives the parameters that this call hands the environment to. */
function noteCall(resolver: Resolver, site: Expr): Expr[] {
  if (site.kind !== 'call' || site.parts.length < 2) return [];
  const handsOver = site.parts.some((part, position) => position > 0 && resolver.environmentOf(part));
  if (handsOver) resolver.require(site.parts[0]);
  return calledBy(resolver, site).flatMap((body) => {
    const calls = resolver.callers.get(body);
    if (calls) calls.push(site);
    else resolver.callers.set(body, [site]);
    const parameters = handsOver ? body.parameters.slice(0, 20) : [];
    return parameters.filter((parameter) => resolver.environmentOf(argumentFor(site, parameter)));
  });
}
