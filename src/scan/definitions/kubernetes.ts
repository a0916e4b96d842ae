import { type DefinitionReader, literal, type Setting } from './definition.js';
import { parseYaml, type YamlNode } from './yaml-nodes.js';

const DEEPEST = 12;

/** The `env` of containers, and the keys of ConfigMaps and Secrets, which `envFrom` turns into variables. */
export const kubernetes: DefinitionReader = {
  source: 'kubernetes',
  path: /\.ya?ml$/,
  trigger:
    /^kind: *["']?(?:Deployment|StatefulSet|DaemonSet|ReplicaSet|Pod|Job|CronJob|ConfigMap|Secret|Service|Rollout|List)\b/m,
  async read(text) {
    const roots = await parseYaml(withoutHelm(text));
    const objects = roots.flatMap((root) => root.get('items')?.items() ?? [root]);
    return { settings: objects.flatMap((object) => [...dataOf(object), ...containersOf(object, DEEPEST)]) };
  },
};

/** A chart's template is not YAML until its `{{ … }}` are gone. Every line keeps its number. */
function withoutHelm(text: string): string {
  return text.replace(/^[ \t]*\{\{.*/gm, '').replace(/\{\{[^{}\n]*\}\}/g, '$HELM');
}

function dataOf(object: YamlNode): Setting[] {
  const kind = object.get('kind')?.text;
  if (kind !== 'ConfigMap' && kind !== 'Secret') return [];
  return ['data', 'stringData'].flatMap((field) =>
    (object.get(field)?.entries() ?? []).map(({ name, line, value }) => {
      const text = literal(value.text);
      const isEncoded = kind === 'Secret' && field === 'data';
      const plain = isEncoded && text ? Buffer.from(text, 'base64').toString().trimEnd() : text;
      return { key: name, line, block: `${field} ${object.line}`, value: plain };
    }),
  );
}

function containersOf(node: YamlNode, depthLeft: number): Setting[] {
  return (depthLeft > 0 ? node.entries() : []).flatMap(({ name, value }) =>
    name === 'containers' || name === 'initContainers'
      ? value.items().flatMap(envOf)
      : containersOf(value, depthLeft - 1),
  );
}

function envOf(container: YamlNode): Setting[] {
  return (container.get('env')?.items() ?? []).map((item) => ({
    key: item.get('name')?.text ?? '',
    line: item.get('value')?.line ?? item.line,
    block: `container ${container.line}`,
    value: literal(item.get('value')?.text),
  }));
}
