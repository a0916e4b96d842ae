import type { Repository } from './repository.js';
import { gitBytes, gitText } from './run.js';

export interface BlobInfo {
  id: string;
  size: number;
}

const BATCH_BYTES = 16 * 1024 * 1024;

/** Looks up object names such as `COMMIT:path`, `:path` or an id, in order. What is no blob gives `undefined`. */
export async function findBlobs(
  repository: Repository,
  names: readonly string[],
): Promise<(BlobInfo | undefined)[]> {
  return (await lookUp(repository, names)).map((found) => (found?.type === 'blob' ? found : undefined));
}

/** The commit behind each name, through any tags. What is unknown or no commit gives `undefined`. */
export async function peelToCommits(
  repository: Repository,
  names: readonly string[],
): Promise<(string | undefined)[]> {
  return (
    await lookUp(
      repository,
      names.map((name) => name && `${name}^{commit}`),
    )
  ).map((found) => found?.id);
}

/** Yields each distinct blob with its content, holding only a bounded amount in memory. */
export async function* streamBlobs(
  repository: Repository,
  blobs: readonly BlobInfo[],
): AsyncGenerator<[string, Buffer]> {
  let batch: BlobInfo[] = [];
  let batchSize = 0;
  for (const blob of new Map(blobs.map((each) => [each.id, each])).values()) {
    if (batchSize + blob.size > BATCH_BYTES && batch.length > 0) {
      yield* await readBatch(repository, batch);
      [batch, batchSize] = [[], 0];
    }
    batch.push(blob);
    batchSize += blob.size;
  }
  if (batch.length > 0) yield* await readBatch(repository, batch);
}

/** The contents of the named blobs, by name. Those that are absent or over `maxBytes` are left out. */
export async function readBlobs(
  repository: Repository,
  names: readonly string[],
  maxBytes: number,
): Promise<Map<string, Buffer>> {
  const found = await findBlobs(repository, names);
  const wanted = found.filter((blob): blob is BlobInfo => blob !== undefined && blob.size <= maxBytes);
  const byId = new Map<string, Buffer>();
  for await (const [id, content] of streamBlobs(repository, wanted)) byId.set(id, content);
  const byName = new Map<string, Buffer>();
  names.forEach((name, index) => {
    const content = byId.get(found[index]?.id ?? '');
    if (content) byName.set(name, content);
  });
  return byName;
}

async function readBatch(repository: Repository, blobs: readonly BlobInfo[]): Promise<[string, Buffer][]> {
  const output = await gitBytes(
    repository.root,
    ['cat-file', '--batch'],
    blobs.map(({ id }) => `${id}\n`).join(''),
  );
  let at = 0;
  return blobs.map(({ id, size }) => {
    const start = output.indexOf('\n', at) + 1;
    at = start + size + 1;
    return [id, output.subarray(start, start + size)];
  });
}

async function lookUp(
  repository: Repository,
  names: readonly string[],
): Promise<((BlobInfo & { type: string }) | undefined)[]> {
  if (names.length === 0) return [];
  // The protocol is one name a line, so a path with a line break cannot be asked for.
  const input = names.map((name) => (/[\r\n]/.test(name) ? '\n' : `${name}\n`)).join('');
  const lines = (await gitText(repository.root, ['cat-file', '--batch-check'], input)).split('\n');
  return names.map((_, index) => {
    const [, id, type = '', size] = /^([0-9a-f]+) (\w+) (\d+)$/.exec(lines[index] ?? '') ?? [];
    return id ? { id, type, size: Number(size) } : undefined;
  });
}
