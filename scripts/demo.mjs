// Plays three everyday stories with the real binary and real git, in a folder that is deleted afterwards.
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { build, installDependencies, root } from './setup.mjs';

installDependencies();
build();

const home = mkdtempSync(join(tmpdir(), 'envsync-demo-'));
process.on('exit', () => rmSync(home, { recursive: true, force: true }));
mkdirSync(join(home, 'bin'));
symlinkSync(join(root, 'dist/cli.cjs'), join(home, 'bin/envsync'));
writeFileSync(
  join(home, '.gitconfig'),
  '[user]\nname = You\nemail = you@example.com\n[init]\ndefaultBranch = main\n',
);
const env = {
  PATH: [join(home, 'bin'), process.env.PATH].join(delimiter),
  HOME: home,
  GIT_CONFIG_NOSYSTEM: '1',
};

function shell(folder, command, stdio, expected = 0) {
  const { status } = spawnSync('sh', ['-ec', command], { cwd: join(home, folder), env, stdio });
  if (status !== expected) throw new Error(`${command} ended with ${status}, not ${expected}`);
}

const offstage = (folder, command) => shell(folder, command, 'ignore');

function show(command, expected) {
  console.log(`\n$ ${command}`);
  shell('you', command, ['ignore', 1, 1], expected);
}

function colleagueChanges(command) {
  offstage('colleague', `git pull; ${command}; git commit -am "Change the template"; git push`);
}

const story = (title) => console.log(`\n\n=== ${title} ===`);

offstage('.', 'git init --bare origin.git; git clone origin.git you');
offstage('you', "printf 'DATABASE_URL=postgres://localhost/shop\\nLEGACY_MODE=on\\nPORT=3000\\n' > .env");
story('Adopt envsync');
show('envsync init');
offstage('you', 'git add -A; git commit -m "Adopt envsync"; git push -u origin main');
offstage('.', 'git clone -c user.name=Colleague origin.git colleague');

story('A colleague added two keys');
colleagueChanges(
  "printf '# Seconds before a request is given up.\\nTIMEOUT=30\\n# From the payment dashboard.\\nPAYMENT_KEY=\\n' >> .env.example",
);
show('git pull --quiet');
show('cat .env');

story('You forgot to document a key');
show('echo MAIL_HOST=smtp.internal >> .env');
offstage('you', 'git commit --allow-empty -m "Send mail"');
show('git push --quiet', 1);
show('envsync sync --reverse');
show('git commit --quiet -am "Document MAIL_HOST" && git push --quiet && echo pushed');

story('Old keys pile up');
colleagueChanges('grep -v LEGACY_MODE .env.example > ../edited; mv ../edited .env.example');
show('git pull --quiet');
offstage('you', 'cp .env ../before');
show('envsync cleanup --yes');
show('envsync restore');
show('cmp .env ../before && echo "the same bytes as before"');
