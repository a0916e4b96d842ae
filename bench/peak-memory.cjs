// Preloaded for one extra, untimed run, to learn how much memory a program needs.
if (require('node:worker_threads').isMainThread) {
  process.on('exit', () => {
    require('node:fs').appendFileSync(process.env.PEAK_MEMORY_FILE, `${process.resourceUsage().maxRSS}\n`);
  });
}
