// Parsing and compiling the bundle would be a third of a hook's time, so the build stores V8's
// bytecode beside it. The cache holds code only. If it is absent, damaged or from another version of
// Node, the bundle is compiled as usual.
import { readFileSync } from 'node:fs';
import { Script } from 'node:vm';
import { crc32 } from 'node:zlib';

const CHECKSUM_BYTES = 4;

export interface Bundle {
  run(require: NodeJS.Require): void;
  /** The cache file's content, with all that has been compiled so far. */
  serialise(): Buffer;
}

export function loadBundle(file: string): Bundle {
  const source = readFileSync(file);
  // V8 trusts what it is given: it would run damaged bytecode, or that of other source of the same length.
  const checksumOf = (bytecode: Buffer): number => crc32(bytecode, crc32(source));
  const stored = readCache(`${file}.cache`);
  const bytecode = stored?.subarray(CHECKSUM_BYTES);
  const cachedData = bytecode && stored?.readUInt32BE() === checksumOf(bytecode) ? bytecode : undefined;
  const script = new Script(`(function (require, __filename) {${source}\n})`, { filename: file, cachedData });
  return {
    run: (require) => script.runInThisContext()(require, file),
    serialise() {
      const compiled = script.createCachedData();
      const header = Buffer.alloc(CHECKSUM_BYTES);
      header.writeUInt32BE(checksumOf(compiled));
      return Buffer.concat([header, compiled]);
    },
  };
}

function readCache(file: string): Buffer | undefined {
  try {
    const stored = readFileSync(file);
    return stored.length > CHECKSUM_BYTES ? stored : undefined;
  } catch {
    return undefined;
  }
}
