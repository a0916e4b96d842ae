// Whether the hooks can find envsync, asked of the very script that they use.
import { spawnSync } from 'node:child_process';
import { delimiter, resolve } from 'node:path';
import { packageFile } from '../project/package-files.js';
import { shippedScript } from './block.js';
import { RUNNER } from './names.js';
import { type Site, setLocalSetting } from './site.js';

/** The runner's last resort. */
const PROGRAM_SETTING = 'envsync.program';
const TRUST_SETTING = 'envsync.trustYarnFiles';

/** The file through which the hooks start envsync, if they find one. */
export function locateEnvsync({ repository }: Site): string | undefined {
  // Package managers lend folders to PATH that git will not have.
  const folders = (process.env.PATH ?? '').split(delimiter);
  const PATH = folders
    .filter((folder) => !/node_modules[\\/]\.bin|[\\/]xfs-\w+$/.test(folder))
    .join(delimiter);
  const { stdout } = spawnSync('sh', ['-c', shippedScript(RUNNER), RUNNER, 'locate'], {
    cwd: repository.root,
    env: { ...process.env, PATH },
    encoding: 'utf8',
  });
  const found = stdout?.trim();
  return found ? resolve(repository.root, found) : undefined;
}

/** Where the hooks would find no envsync, tells them of the one that is running now. */
export async function rememberProgram(site: Site): Promise<void> {
  if (locateEnvsync(site)) return;
  // Yarn's zero-installs commit the dependencies, so running envsync means running versioned code.
  if (process.versions.pnp) await setLocalSetting(site, TRUST_SETTING, 'true');
  else await setLocalSetting(site, PROGRAM_SETTING, packageFile('dist', 'cli.cjs'));
}

export async function forgetProgram(site: Site): Promise<void> {
  for (const key of [PROGRAM_SETTING, TRUST_SETTING]) await setLocalSetting(site, key, undefined);
}
