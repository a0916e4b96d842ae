import { posix } from 'node:path';
import { type ComposeService, type DefinitionReader, literal, type Setting } from './definition.js';
import { parseYaml, type YamlEntry, type YamlNode } from './yaml-nodes.js';

export const compose: DefinitionReader = {
  source: 'compose',
  path: /\.ya?ml$/,
  trigger: /^["']?services["']?:/m,
  async read(text, file) {
    const services = (await parseYaml(text)).flatMap((root) => root.get('services')?.entries() ?? []);
    return {
      settings: services.flatMap(environmentOf),
      services: services.map((each) => describe(each, file)),
    };
  },
};

function environmentOf({ name: block, value: service }: YamlEntry): Setting[] {
  const environment = service.get('environment');
  const setting = (key: string, text: string | undefined, line: number): Setting => ({
    key,
    line,
    block,
    value: literal(text)?.replaceAll('$$', '$'),
    passedOn: text === undefined || /^\$\{?(\w+)(?:\}?$|:?\?|:?-\}$)/.exec(text)?.[1] === key,
  });
  return [
    ...(environment?.entries() ?? []).map(({ name, value, line }) => setting(name, value.text, line)),
    ...(environment?.items() ?? []).map(({ text = '', line }) => {
      const [key = '', value] = text.split(/=(.*)/s);
      return setting(key, value, line);
    }),
  ];
}

function describe({ name, value: service }: YamlEntry, file: string): ComposeService {
  const list = (field: string): YamlNode[] => {
    const node = service.get(field);
    return node?.text === undefined ? (node?.items() ?? []) : [node];
  };
  const mappings = list('ports').map(portMapping);
  return {
    name,
    file,
    isBuilt: service.get('build') !== undefined,
    ports: allPorts([...mappings.map(({ target }) => target), ...list('expose').map(({ text }) => text)]),
    published: allPorts(mappings.map(({ published }) => published)),
    envFiles: list('env_file')
      .flatMap((entry) => literal(entry.text ?? entry.get('path')?.text) ?? [])
      .filter((path) => !/^(?:[/~]|[A-Za-z]:)/.test(path))
      .map((path) => posix.join(posix.dirname(file), path)),
  };
}

/** `8080:80`, `127.0.0.1:8080:80/tcp`, or the long form. */
function portMapping(node: YamlNode): { target: string | undefined; published: string | undefined } {
  if (node.text === undefined)
    return { target: node.get('target')?.text, published: node.get('published')?.text };
  const parts = node.text.split(':');
  return { target: parts.at(-1), published: parts.at(-2) };
}

function allPorts(texts: readonly (string | undefined)[]): number[] {
  const ports = texts.map((text) => Number(text?.replace(/\/(?:tcp|udp)$/, '')));
  return ports.every((port) => port > 0) ? ports : [];
}
