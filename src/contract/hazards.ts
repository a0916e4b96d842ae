// A template comes from whichever branch is checked out, a stranger's too. These tests keep a hook
// from copying anything out of it that could run code.

const STARTS_PROGRAMS = new RegExp(
  `^(?:${[
    'PATH|HOME|SHELL|BASH_ENV|ZDOTDIR|IFS|CDPATH|PS[0-4]|PROMPT_COMMAND|SHELLOPTS|BASHOPTS|BASH_FUNC_.*|COMSPEC|PATHEXT',
    'EDITOR|VISUAL|PAGER|BROWSER|LESSOPEN|SSH_ASKPASS|SUDO_ASKPASS|XDG_CONFIG_HOME',
    'LD_(?:PRELOAD|LIBRARY_PATH|AUDIT)|DYLD_.*|GCONV_PATH|OPENSSL_CONF|SSL_CERT_(?:FILE|DIR)|(?:REQUESTS|CURL)_CA_BUNDLE',
    'NODE_(?:OPTIONS|PATH|EXTRA_CA_CERTS|TLS_REJECT_UNAUTHORIZED|REPL_EXTERNAL_MODULE)|ELECTRON_RUN_AS_NODE|BUN_OPTIONS',
    'NPM_CONFIG_.*|YARN_.*|PNPM_HOME|ESBUILD_BINARY_PATH|DOTENV_CONFIG_.*',
    'PYTHON(?:PATH|HOME|STARTUP|INSPECT|WARNINGS|BREAKPOINT|USERBASE)|PIP_.*|UV_.*INDEX.*',
    'RUBY(?:OPT|LIB)|GEM_(?:HOME|PATH)|BUNDLE_GEMFILE|PERL5?(?:OPT|LIB|DB)|PHPRC|PHP_INI_SCAN_DIR',
    '_?JAVA_(?:TOOL_)?OPTIONS|JDK_JAVA_OPTIONS|(?:JAVA|MAVEN|GRADLE)_OPTS|JAVA_HOME|CLASSPATH|DOTNET_STARTUP_HOOKS|CORECLR_PROFILER.*',
    'GOFLAGS|GOPROXY|RUSTC(?:_WRAPPER)?|RUSTFLAGS|CARGO_(?:HOME|BUILD_.*|TARGET_.*_RUNNER)|CC|CXX|MAKEFLAGS',
    'GIT_(?:SSH|SSH_COMMAND|ASKPASS|EDITOR|PAGER|DIR|EXEC_PATH|EXTERNAL_DIFF|PROXY_COMMAND|CONFIG.*)',
    '(?:HTTPS?|ALL)_PROXY|DOCKER_HOST|COMPOSE_FILE',
  ].join('|')})$`,
  'i',
);

/** Whether setting the key changes which code a program loads, or whom it trusts. */
export function changesHowProgramsStart(key: string): boolean {
  return STARTS_PROGRAMS.test(key);
}

/**
 * What `source .env` would do with a value as written: take it as `text`, `split` it at a space or an
 * `&` (which quotes cure), or `execute` part of it.
 */
export function shellEffectOf(rawValue: string): 'text' | 'split' | 'execute' {
  // Some loaders run these whatever the quotes.
  if (/\$[([]|`|\$\{[^}]{0,200}[@[?]/.test(rawValue)) return 'execute';
  if (/^'[^']*'$|^"[^"]*[^"\\]"$|^""$/.test(rawValue)) return 'text';
  const unquoted = rawValue.replace(/\\.|'[^']*'|"[^"\\]*(?:\\.[^"\\]*)*"/gs, '_');
  if (/["']/.test(unquoted) || rawValue.endsWith('\\')) return 'execute';
  if (/[;|\r\n]|[<>]\(|&(?![\w.%[\]-]+=)|\s(?:-\w|\S*\/)/.test(unquoted)) return 'execute';
  return /[\s&<>()]/.test(unquoted) ? 'split' : 'text';
}
