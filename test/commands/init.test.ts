import assert from 'node:assert/strict';
import { test } from 'node:test';
import { folder, repository, summarise } from '../support/sandbox.js';
import { fakeSecret } from '../support/secrets.js';

const isIgnored = (sandbox, path) => sandbox.tryGit('check-ignore', '-q', '--no-index', path).status === 0;

test('init adopts a project in one go, and a second run changes nothing', () => {
  const project = repository({ '.gitignore': 'node_modules', 'package.json': '{\n  "name": "app"\n}\n' });
  project.write({ '.env': `# ${fakeSecret()}\nPORT=1\n\nTOKEN=${fakeSecret()}\n# @local\nMINE=1\n` });
  assert.equal(project.envsync('init').status, 0);
  assert.equal(project.read('.env.example'), 'PORT=\n\nTOKEN=\n');
  assert.deepEqual(
    ['.env', '.env.local', '.env.example', 'node_modules'].map((path) => isIgnored(project, path)),
    [true, true, false, true],
  );
  assert.match(JSON.parse(project.read('package.json')).scripts.prepare, /envsync/);
  assert.ok(project.exists('.githooks/pre-push'));

  project.commit();
  assert.deepEqual(project.json('init').changes, []);
  assert.equal(project.git('status', '--porcelain').stdout, '');
  project.git('add', '-f', '.env');
  assert.equal(project.tryGit('commit', '-m', 'oops').status, 1);
});

test('the template is made visible where .env* is ignored, also in a package', () => {
  const project = repository({
    '.gitignore': '.env*\n',
    '.env.local': 'A=1\n',
    'web/.gitignore': '.env*\r\n',
    'web/.env': 'B=1\n',
  });
  project.envsync('init');
  assert.deepEqual(
    ['.env.example', 'web/.env.example', 'web/.env'].map((path) => isIgnored(project, path)),
    [false, false, true],
  );
  assert.equal(project.read('web/.env.example'), 'B=\n');
  assert.doesNotMatch(project.read('web/.gitignore'), /[^\r]\n/);
});

test('a rule that only this user has is not enough', () => {
  const project = repository({
    '.gitignore': '',
    '../home/.config/git/ignore': '.env\n.env.local\n',
    '.env': 'A=1\n',
  });
  project.envsync('init');
  assert.match(project.read('.gitignore'), /^\.env$/m);
});

test('a tracked .env is neither copied nor ignored', () => {
  const project = repository({ '.gitignore': '', '.env': 'A=1\n' });
  project.envsync('init');
  assert.deepEqual(
    [project.exists('.env.example'), isIgnored(project, '.env'), isIgnored(project, '.env.local')],
    [false, false, true],
  );
});

test('init ends with what is missing or would block a push, and names the step for teammates', () => {
  const project = repository({ '.env.example': 'A=\n', '.env': 'B=1\n' });
  assert.deepEqual(summarise(project.json('init', '--dry-run')), ['missing A', 'undocumented B']);
  assert.equal(project.git('status', '--porcelain').stdout, '');
  const { status, stdout } = project.envsync('init');
  assert.equal(status, 0);
  assert.match(
    stdout,
    /Each teammate must run this once.*envsync install[\s\S]*A: missing[\s\S]*B: not documented/,
  );
  assert.equal(project.read('.env.example'), 'A=\n');
});

test('with nothing to go by, the template is a starter, a preset or a schema', () => {
  const starter = folder();
  assert.match(starter.envsync('init').stdout, /not a git working tree/);
  assert.deepEqual(summarise(starter.json('check')), []);

  const preset = folder({ '.env': 'EXTRA=1\n' });
  preset.envsync('init', '--preset', 'django');
  assert.match(preset.read('.env.example'), /SECRET_KEY=[\s\S]*\n\nEXTRA=\n$/);

  const schema = folder({ 'envcheck.yml': 'PORT:\n  type: port\n  required: true\n' });
  schema.envsync('init', '--from', 'envcheck.yml');
  assert.match(schema.read('.env.example'), /@type=port.*\nPORT=/);
});

test('--infer annotates a new template, and the bare keys of an existing one', () => {
  const fresh = folder({ '.env': `PORT=3000\nAPI_TOKEN=${fakeSecret()}\n` });
  fresh.envsync('init', '--infer');
  assert.equal(fresh.read('.env.example'), '# @type=port\nPORT=\n# @sensitive\nAPI_TOKEN=\n');

  const existing = folder({ '.env.example': '# The port.\nPORT=80\n# @optional\nDEBUG=true\n' });
  existing.envsync('init', '--infer');
  assert.equal(
    existing.read('.env.example'),
    '# The port.\n# @type=port\nPORT=80\n# @optional\nDEBUG=true\n',
  );
  assert.deepEqual(existing.json('init', '--infer').changes, []);
});

test('--values respects @sensitive in the env file', () => {
  const project = folder({ '.env': '# @sensitive\nDOOR=48213\nPORT=80\n' });
  project.envsync('init', '--values');
  assert.equal(project.read('.env.example'), 'DOOR=\nPORT=80\n');
});
