#!/usr/bin/env node
import { join } from 'node:path';
import { ChunkLoader } from './code-cache.js';

const loader = new ChunkLoader(join(__dirname, 'chunks'), require);
// Only the build sets this. A user's run never writes to the package.
if (process.env.ENVSYNC_BUILD_CACHE) process.on('exit', () => loader.writeCaches());
loader.require('./main.js');
