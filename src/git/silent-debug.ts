// The build puts this in the place of the `debug` package. Through that, simple-git would print
// git's output (file contents) and the whole environment whenever DEBUG=* is set.

interface SilentLogger {
  (): void;
  namespace: string;
  enabled: false;
  extend(): SilentLogger;
}

function createLogger(): SilentLogger {
  return Object.assign(() => {}, { namespace: '', enabled: false as const, extend: createLogger });
}

export default Object.assign(createLogger, { formatters: {} });
