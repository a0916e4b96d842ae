import { isLeftoverName } from '../../contract/file-names.js';
import { envFilesIn, type LoadedPair, loadPair } from '../../project/loaded-pair.js';
import { findPairs } from '../../project/pairs.js';
import { folderOf, nameOf } from '../../project/paths.js';
import type { Project } from '../../project/project.js';

/**
 * The pair once for each env file beside its template. `.env.NAME` is checked as mode NAME sees it: on
 * top of `.env`, but without `.env.local`, whose personal values would hide the file's own faults.
 */
export async function everyEnvironment(project: Project, usual: LoadedPair): Promise<LoadedPair[]> {
  const { pair, template } = usual;
  const [base] = pair.layers;
  if (base === undefined || nameOf(base) !== '.env') return [usual];

  const spokenFor = new Set((await findPairs(project)).flatMap(({ layers }) => layers));
  const others = envFilesIn(project, folderOf(base))
    .map(({ path }) => path)
    .filter((path) => !spokenFor.has(path) && !isLeftoverName(nameOf(path)) && nameOf(path) !== '.env.keys');
  const environments = others.map((path) => {
    const mode = /^\.env\.(\w[\w.-]*?)(?:\.local)?$/.exec(nameOf(path))?.[1];
    const layers = mode ? [...new Set([base, `${base}.${mode}`, path])] : [path];
    return loadPair(
      project,
      { ...pair, layers, named: { ...pair.named, env: true } },
      mode ?? usual.mode,
      template,
    );
  });
  return usual.layers.length > 0 || environments.length === 0 ? [usual, ...environments] : environments;
}
