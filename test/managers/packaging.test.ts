// envsync as a dependency of another project, with nothing of the checkout on PATH.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { npmEnvironment, packedTarball, sourceRepository } from '../support/packed.js';
import { assertHooksWork, must, PARTNERS, project, without, withPath } from './support.js';

function consumer(files = {}) {
  const ignored = '.env\nnode_modules\n.yarn\n.pnp.*\n';
  const manifest = '{\n  "name": "shop",\n  "private": true\n}\n';
  const repo = without(
    project({ '.gitignore': ignored, 'package.json': manifest, ...files }, 'my shöp'),
    'envsync',
  );
  Object.assign(repo.env, npmEnvironment());
  return repo;
}

/** Adopts envsync, and checks that a teammate gets working hooks just by installing dependencies. */
function assertAdoption(repo, envsync, install) {
  const tools = (sandbox) => withPath(sandbox, join(PARTNERS, '.bin'));
  must(tools(repo), ...envsync, 'init');
  repo.commit();
  repo.git('push');

  const clone = repo.clone('team mäte');
  must(tools(clone), ...install);
  must(tools(clone), ...envsync, 'sync');
  assert.equal(clone.read('.env'), 'PORT=3000\n');
  must(tools(clone), ...envsync, 'doctor');
  assert.doesNotMatch(clone.read('.git/config'), /\[envsync\]/);
  assertHooksWork(clone);
  return clone;
}

test('from the tarball, with npm', () => {
  const repo = consumer();
  must(repo, 'npm', 'install', '-D', packedTarball());
  const clone = assertAdoption(repo, ['npx', '--no', 'envsync'], ['npm', 'ci']);
  must(clone, 'npm', 'ci', '--omit=dev');
  assert.ok(!clone.exists('node_modules/envsync'));
});

test('from a git URL, with npm', () => {
  const repo = consumer();
  must(repo, 'npm', 'install', '-D', `git+${sourceRepository().url}`);
  assert.doesNotMatch(repo.read('.git/config'), /hooksPath/);
  repo.append('.env.example', 'NEW=1\n');
  must(repo, 'npx', '--no', 'envsync', 'sync');
  assert.equal(repo.read('.env'), 'PORT=4000\nNEW=1\n');
  must(repo, 'npx', '--no', 'envsync', 'init');
  assertHooksWork(repo);
});

test('with pnpm', () => {
  const repo = consumer();
  must(withPath(repo, join(PARTNERS, '.bin')), 'pnpm', 'add', '-D', packedTarball());
  assertAdoption(repo, ['pnpm', 'exec', 'envsync'], ['pnpm', 'install']);
});

test("with Yarn Plug'n'Play, and without Yarn on the PATH of the hooks", () => {
  const repo = consumer({ 'yarn.lock': '' });
  Object.assign(repo.env, {
    YARN_ENABLE_TELEMETRY: '0',
    YARN_NPM_REGISTRY_SERVER: npmEnvironment().npm_config_registry,
    YARN_HTTPS_PROXY: process.env.HTTPS_PROXY ?? process.env.https_proxy ?? '',
  });
  must(withPath(repo, join(PARTNERS, '.bin')), 'yarn', 'add', '-D', `envsync@file:${packedTarball()}`);
  const clone = assertAdoption(repo, ['yarn', 'envsync'], ['yarn', 'install']);
  assert.ok(clone.exists('.pnp.cjs') && !clone.exists('node_modules'));

  // Zero-installs: Yarn's files are versioned, and are run only once the user has installed from them.
  clone.git('add', '-f', '.pnp.cjs');
  assert.match(clone.commit().output, /not installed in this project/);
  must(withPath(clone, join(PARTNERS, '.bin')), 'yarn', 'envsync', 'install');
  assertHooksWork(clone, 'zero');
});
