// Inside the binary, tree-sitter's JavaScript half loads from bytecode like the rest. Its WebAssembly
// stays in its package, so package.json names one exact version of that.
import { readFileSync } from 'node:fs';

/** It makes a `require` of its own, which would hide the one that a chunk needs to get there. */
const OWN_REQUIRE = /const \{ createRequire \} = await import\("module"\);\s*var require = .*/;

export const bundleParser = {
  name: 'bundle-parser',
  setup(build) {
    build.onLoad({ filter: /tree-sitter\.js$/ }, ({ path }) => {
      const source = readFileSync(path, 'utf8');
      if (!OWN_REQUIRE.test(source)) throw new Error(`${path} has changed: see scripts/bundle-parser.mjs`);
      return { contents: source.replace(OWN_REQUIRE, '') };
    });
  },
};
