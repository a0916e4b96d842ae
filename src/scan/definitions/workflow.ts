import { type DefinitionReader, literal, type Setting } from './definition.js';
import { parseYaml, type YamlNode } from './yaml-nodes.js';

/** GitHub Actions: `env` of a workflow, a job, its containers and its steps, and of an action's steps. */
export const workflow: DefinitionReader = {
  source: 'workflow',
  path: /(?:^|\/)(?:\.(?:github|gitea|forgejo)\/workflows\/[^/]+|action)\.ya?ml$/,
  trigger: /\benv["']?:/,
  read: async (text) => ({ settings: (await parseYaml(text)).flatMap(holdersOfEnv).flatMap(settingsOf) }),
};

function holdersOfEnv(root: YamlNode): YamlNode[] {
  const values = (node: YamlNode | undefined): YamlNode[] =>
    (node?.entries() ?? []).map(({ value }) => value);
  const jobs = [...values(root.get('jobs')), root.get('runs') ?? []].flat();
  const parts = jobs.flatMap((job) =>
    [job, job.get('container') ?? [], values(job.get('services')), job.get('steps')?.items() ?? []].flat(),
  );
  return [root, ...parts];
}

function settingsOf(holder: YamlNode, index: number): Setting[] {
  return (holder.get('env')?.entries() ?? []).map(({ name, line, value }) => ({
    key: name,
    line,
    block: String(index),
    value: literal(value.text),
  }));
}
