#!/usr/bin/env node
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadBundle } from './code-cache.js';

const file = join(__dirname, 'main.cjs');
const bundle = loadBundle(file);
// Only the build sets this. A user's run never writes to the package.
if (process.env.ENVSYNC_BUILD_CACHE)
  process.on('exit', () => writeFileSync(`${file}.cache`, bundle.serialise()));
bundle.run(require);
