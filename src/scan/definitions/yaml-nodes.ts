import type { Alias, Node } from 'yaml';

/** A place in a YAML document. Aliases and `<<` are followed, and a wrong shape reads as empty. */
export interface YamlNode {
  line: number;
  /** A scalar as it is written; none for null and for collections. */
  text: string | undefined;
  items(): YamlNode[];
  /** Merged entries come first, unless the mapping overrides them. A key written twice is there twice. */
  entries(): YamlEntry[];
  get(name: string): YamlNode | undefined;
}

export interface YamlEntry {
  name: string;
  line: number;
  value: YamlNode;
}

// Aliases can make a small file stand for a huge one.
const MOST_STEPS = 500_000;

/** The documents of a file. One with syntax errors still yields what it can. */
export async function parseYaml(text: string): Promise<YamlNode[]> {
  const { isAlias, isMap, isNode, isScalar, isSeq, LineCounter, parseAllDocuments, visit } = await import(
    'yaml'
  );
  const lineCounter = new LineCounter();
  const targets = new Map<Alias, Node | undefined>();
  const follow = (node: unknown): unknown => (isAlias(node) ? targets.get(node) : node);
  const lineOf = (node: unknown): number => lineCounter.linePos((isNode(node) && node.range?.[0]) || 0).line;
  let steps = MOST_STEPS;
  const afford = <Item>(items: Item[]): Item[] => {
    steps -= items.length;
    return steps < 0 ? [] : items;
  };

  function entriesOf(node: unknown, seen: Set<unknown>): YamlEntry[] {
    if (!isMap(node) || seen.has(node)) return [];
    seen.add(node);
    const all = afford(node.items).flatMap(({ key, value }) =>
      isScalar(key) ? { name: String(key.source ?? key.value), key, value } : [],
    );
    const own = all.filter(({ name }) => name !== '<<');
    const taken = new Set(own.map(({ name }) => name));
    const merged = all
      .filter(({ name }) => name === '<<')
      .flatMap(({ value }) => (isSeq(value) ? value.items : [value]))
      .flatMap((source) => entriesOf(follow(source), seen))
      .filter(({ name }) => !taken.has(name) && taken.add(name));
    return [
      ...merged,
      ...own.map(({ name, key, value }) => ({ name, line: lineOf(key), value: wrap(value) })),
    ];
  }

  function wrap(written: unknown): YamlNode {
    const node = follow(written);
    let known: YamlEntry[] | undefined;
    const entries = (): YamlEntry[] => {
      known ??= entriesOf(node, new Set());
      return known;
    };
    return {
      line: lineOf(written),
      text: isScalar(node) && node.value !== null ? String(node.source ?? node.value) : undefined,
      items: () => (isSeq(node) ? afford(node.items).map(wrap) : []),
      entries,
      get: (name) => entries().findLast((entry) => entry.name === name)?.value,
    };
  }

  const options = { lineCounter, uniqueKeys: false, prettyErrors: false, logLevel: 'silent' } as const;
  return parseAllDocuments(text, options).map((document) => {
    const anchors = new Map<string, Node>();
    visit(document, {
      Node(_key, node) {
        if (isAlias(node)) targets.set(node, anchors.get(node.source));
        else if (node.anchor) anchors.set(node.anchor, node);
      },
    });
    return wrap(document.contents);
  });
}
