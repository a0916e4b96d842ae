// Preloaded into the binary. Counts the calls that change the disk, and acts at the one that FAULT_STEP names.
const fs = require('node:fs');

const { FAULT_STEP, FAULT, FAULT_CALL, FAULT_PATH = '' } = process.env;
const CALLS = [
  'mkdirSync',
  'openSync',
  'writeFileSync',
  'writeSync',
  'fchmodSync',
  'fsyncSync',
  'ftruncateSync',
  'renameSync',
];
const { appendFileSync } = fs;
let step = 0;
let inside = false;

function strike() {
  if (FAULT === 'kill') process.kill(process.pid, 'SIGKILL');
  else if (FAULT === 'save') appendFileSync('.env', '# saved by an editor\n');
  else throw Object.assign(new Error(FAULT), { code: FAULT, syscall: 'write' });
}

for (const name of CALLS) {
  const real = fs[name];
  fs[name] = (...args) => {
    const onlyReads = name === 'openSync' && !/[wa+]/.test(args[1] ?? '');
    if (inside || onlyReads || args[0] === 1 || args[0] === 2) return real(...args);
    inside = true;
    try {
      const isNamedCall = name === FAULT_CALL && args.some((arg) => String(arg).endsWith(FAULT_PATH));
      if (++step === Number(FAULT_STEP) || isNamedCall) strike();
      return real(...args);
    } finally {
      inside = false;
    }
  };
}
process.on('exit', () => {
  if (process.env.FAULT_COUNT) console.error(step);
});
