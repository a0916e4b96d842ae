// Loading code is most of a hook's time. So the build splits the program into chunks that are loaded
// on demand, and stores V8's bytecode beside each. The cache holds code only. If it is absent, damaged
// or from another version of Node, the chunk is compiled as usual.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';
import { crc32 } from 'node:zlib';

const CHECKSUM_BYTES = 4;

interface Chunk {
  script: Script;
  sourceChecksum: number;
  module: { exports: unknown };
}

export class ChunkLoader {
  readonly #chunks = new Map<string, Chunk>();
  readonly #folder: string;
  readonly #requirePackage: NodeJS.Require;

  constructor(folder: string, requirePackage: NodeJS.Require) {
    this.#folder = folder;
    this.#requirePackage = requirePackage;
  }

  readonly require = (name: string): unknown => {
    if (!name.startsWith('./')) return this.#requirePackage(name);
    return (this.#chunks.get(name) ?? this.#run(name)).module.exports;
  };

  /** Stores all that has been compiled so far. */
  writeCaches(): void {
    for (const [name, { script, sourceChecksum }] of this.#chunks) {
      const bytecode = script.createCachedData();
      const header = Buffer.alloc(CHECKSUM_BYTES);
      header.writeUInt32BE(crc32(bytecode, sourceChecksum));
      writeFileSync(join(this.#folder, `${name}.cache`), Buffer.concat([header, bytecode]));
    }
  }

  #run(name: string): Chunk {
    const filename = join(this.#folder, name);
    const source = readFileSync(filename, 'utf8');
    const sourceChecksum = crc32(source);
    const cachedData = readCache(`${filename}.cache`, sourceChecksum);
    const script = new Script(`(function (module, require, __filename) {${source}\n})`, {
      filename,
      cachedData,
    });
    const chunk = { script, sourceChecksum, module: { exports: {} } };
    this.#chunks.set(name, chunk);
    script.runInThisContext()(chunk.module, this.require, filename);
    return chunk;
  }
}

/** V8 trusts what it is given: it would run damaged bytecode, or that of other source of the same length. */
function readCache(file: string, sourceChecksum: number): Buffer | undefined {
  try {
    const stored = readFileSync(file);
    const bytecode = stored.subarray(CHECKSUM_BYTES);
    return stored.readUInt32BE() === crc32(bytecode, sourceChecksum) ? bytecode : undefined;
  } catch {
    return undefined;
  }
}
