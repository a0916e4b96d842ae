import { groupBy } from '../../collections.js';
import { personalKeys } from '../../dotenv/markers.js';
import { referencedKeys } from '../../dotenv/references.js';
import { mayReach } from '../../scan/facts.js';
import { isLibraryKey } from '../../scan/library-keys.js';
import { isPlatformKey } from '../../scan/platform-keys.js';
import { type AuditFacts, type AuditRule, finding, type Spot, settingsIn } from './facts.js';

const HINT = 'Remove it. If something outside this repository reads it, list it in .envignore.';

export const unused: AuditRule = {
  names: ['unused'],
  find(facts) {
    const dynamic = facts.code.dynamic.filter(({ origin, silenced }) => origin === 'source' && !silenced);
    const shapes = groupBy(dynamic, ({ prefix, suffix }) => (prefix || suffix ? `${prefix}\0${suffix}` : []));
    const bounded = [...shapes.values()].flatMap(([first]) => first ?? []);
    const anyName = dynamic.some(({ prefix, suffix }) => !prefix && !suffix);
    const mentioned = mentionedKeys(facts);
    const isUsed = (key: string): boolean =>
      mentioned.has(key) ||
      // Images and loaders take KEY_FILE for the path of a file that holds KEY.
      mentioned.has(key.replace(/_FILE$/, '')) ||
      isLibraryKey(key) ||
      isPlatformKey(key) ||
      bounded.some((access) => mayReach(access, key));
    const problem = `never read${anyName ? ' by name, though dynamic access may reach it' : ''}`;
    return candidates(facts)
      .filter(({ key }) => !isUsed(key))
      .map((spot) => finding('unused', anyName ? 'info' : 'low', spot, problem, HINT));
  },
};

/** Weak evidence and reads in tests count too: "no read found" must err on the side of keeping a key. */
function mentionedKeys({ code, templates, envFiles }: AuditFacts): Set<string> {
  const values = [...templates, ...envFiles].flatMap(settingsIn);
  return new Set([
    ...code.reads.map(({ key }) => key),
    ...values.flatMap(({ value }) => referencedKeys(value)),
  ]);
}

/** A key is reported where it is documented; failing that, where it is set. */
function candidates({ templates, envFiles, definitions, services }: AuditFacts): (Spot & { key: string })[] {
  const documented = templates.flatMap(({ path: file, contract }) =>
    [...contract.keys.values()].map(({ key, line }) => ({ key, file, line })),
  );
  // A pulled image reads its variables with code that is not here.
  const [built, pulled] = [true, false].map((wanted) => services.filter(({ isBuilt }) => isBuilt === wanted));
  const forImages = new Set(pulled?.flatMap(({ envFiles }) => envFiles));
  const ownBlocks = new Set(built?.map(({ file, name }) => `${file}\0${name}`));
  const set = envFiles
    .filter(({ path, sharing }) => sharing === 'private' || !forImages.has(path))
    .flatMap((file) => {
      const personal = personalKeys(file.document);
      return settingsIn(file).filter(({ key }) => !personal.has(key));
    });
  const defined = definitions.filter(
    ({ file, block, silenced }) => !silenced && ownBlocks.has(`${file}\0${block}`),
  );
  const seen = new Set(documented.map(({ key }) => key));
  return [...documented, ...[...set, ...defined].filter(({ key }) => !seen.has(key) && seen.add(key))];
}
