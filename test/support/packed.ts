// envsync as users get it. Everything works on a copy, since packing rebuilds `dist/` under other tests.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { folder, PACKAGE_ROOT } from './sandbox.js';

const NOT_SOURCE = new Set(['.git', 'node_modules', 'dist', 'test', 'bench']);
const NETWORK_VARIABLE = /^(npm_config_(registry|cafile|.*proxy)|(https?|no)_proxy|NODE_EXTRA_CA_CERTS)$/i;

function once(make) {
  let value: unknown;
  return () => {
    value ??= make();
    return value;
  };
}

/** What a sandbox, with its empty home, needs to use the real user's registry and npm cache. */
export const npmEnvironment = once(() => {
  const setting = (name) =>
    execFileSync('npm', ['config', 'get', name], { cwd: homedir(), encoding: 'utf8' }).trim();
  return {
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => NETWORK_VARIABLE.test(name))),
    npm_config_cache: setting('cache'),
    npm_config_userconfig: setting('userconfig'),
    npm_config_registry: setting('registry'),
    npm_config_prefer_offline: 'true',
    npm_config_audit: 'false',
    npm_config_fund: 'false',
    npm_config_update_notifier: 'false',
  };
});

function copyOfSource() {
  const copy = folder({}, 'envsync');
  for (const name of fs.readdirSync(PACKAGE_ROOT).filter((entry) => !NOT_SOURCE.has(entry))) {
    fs.cpSync(join(PACKAGE_ROOT, name), copy.path(name), { recursive: true });
  }
  return copy;
}

/** The path of the tarball that `npm pack` makes of the working tree. */
export const packedTarball = once(() => {
  const copy = copyOfSource();
  fs.symlinkSync(join(PACKAGE_ROOT, 'node_modules'), copy.path('node_modules'));
  const { status, stdout, output } = copy.run('npm', ['pack'], { env: npmEnvironment() });
  assert.equal(status, 0, output);
  return copy.path(stdout.trim());
});

/** A git repository whose one commit is the working tree, with nothing built or installed. */
export const sourceRepository = once(() => {
  const copy = copyOfSource();
  copy.git('init', '-q');
  copy.commit();
  return { url: `file://${copy.dir}`, commit: copy.git('rev-parse', 'HEAD').stdout.trim() };
});
