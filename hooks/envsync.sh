#!/bin/sh
# envsync runner, format 1. envsync rewrites this file: put your own commands in the hooks.
#
#   sh envsync.sh HOOK [ARGS...]   finds envsync and runs the hook, from the top of the working tree
#   sh envsync.sh locate           prints where envsync is found
#
# The exit status is 1 only where envsync itself refuses a commit or a push.
# Hooks that run on every checkout source this file in a subshell, which spares a program's start.

set +eu
hook=$1
shift
newline='
'
# Some git clients set these, and they change what the patterns below match.
unset GIT_LITERAL_PATHSPECS GIT_GLOB_PATHSPECS GIT_NOGLOB_PATHSPECS GIT_ICASE_PATHSPECS

git_dir=${GIT_DIR:-.git}
if [ -f "$git_dir" ]; then
  IFS= read -r git_dir <"$git_dir"
  git_dir=${git_dir#gitdir: }
fi

# Succeeds if no template, env file or setting differs between a commit and HEAD.
same_since() {
  changed=$(git -c core.quotePath=false diff-tree -r --name-only "$1" HEAD -- '*.env' '.env.*' '*/.env.*' \
    '*env.example' '*env.sample' '*envsync.config.json' package.json '*/package.json') || return 1
  [ -z "$changed" ] || only_plain_manifests "$1"
}

only_plain_manifests() (
  IFS=$newline
  set -f
  for file in $changed; do
    case $file in package.json | */package.json) ;; *) exit 1 ;; esac
  done
  # Only a settings object counts: a dependency on envsync has a string for its value.
  # shellcheck disable=SC2086
  git --literal-pathspecs grep -qE '"envsync"[[:space:]]*(:[[:space:]]*)?([{]|$)' "$1" HEAD -- $changed
  [ $? = 1 ]
)

# Succeeds if all is as the last full run left it. The stamp on standard input holds "1 COMMIT",
# then "BLOB PATH" for each file that the run looked at, or "- PATH" where there was none.
matches_stamp() {
  read -r format commit && [ "$format" = 1 ] || return 1
  case $commit in '' | *[!0-9a-f]*) return 1 ;; esac
  # Commits first, so that a symbolic link that was just checked out is never followed.
  same_since "$commit" || return 1
  blobs='' paths=''
  while IFS= read -r line; do
    blob=${line%% *} path=${line#* }
    if [ "$blob" = - ]; then
      [ ! -f "$path" ] || return 1
    else
      # Reading a named pipe would hang.
      [ -f "$path" ] || return 1
      blobs=$blobs${blobs:+$newline}$blob paths=$paths${paths:+$newline}./$path
    fi
  done
  [ -z "$line" ] || return 1
  [ -n "$paths" ] || return 0
  { [ "$(git hash-object --no-filters --stdin-paths)" = "$blobs" ]; } <<PATHS
$paths
PATHS
}

nothing_to_do() {
  case $hook in
  post-checkout) [ "${3-}" != 0 ] || return 0 ;;
  post-merge) [ "${1-}" != 1 ] || return 1 ;;
  post-commit) [ ! -d "$git_dir/rebase-merge" ] && [ ! -d "$git_dir/rebase-apply" ] || return 0 ;;
  post-rewrite) ;;
  sync)
    [ "${PRE_COMMIT_CHECKOUT_TYPE-}" != 0 ] || return 0
    [ "${PRE_COMMIT_IS_SQUASH_MERGE-}" != 1 ] || return 1
    ;;
  *) return 1 ;;
  esac
  [ -f "$git_dir/envsync/stamp" ] && matches_stamp 2>/dev/null <"$git_dir/envsync/stamp"
}

# A branch can bring dependencies of its own, and checking it out must not run them.
is_tracked() (
  [ "$1" = . ] || unset GIT_DIR GIT_WORK_TREE GIT_INDEX_FILE
  tree=$1
  shift
  [ -n "$(git -C "$tree" ls-files -- "$@")" ]
)

# Looks in the package folder $2 of the working tree $1.
find_in_package() {
  if [ -f "$1/$2/node_modules/envsync/dist/cli.cjs" ]; then
    ! is_tracked "$1" ":(literal,icase)$2/node_modules" || return 1
    printf '%s\n' "$1/$2/node_modules/envsync/dist/cli.cjs"
  else
    [ -f "$1/.pnp.cjs" ] || [ -f "$1/$2/.pnp.cjs" ] || return 1
    grep -qs '"envsync"[[:space:]]*:[[:space:]]*"' "$1/$2/package.json" || return 1
    ! is_tracked "$1" ':(icase)*.pnp.*' ':(icase)*.yarn/cache*' ':(icase)*.yarn/unplugged*' ||
      [ "$(git config --bool envsync.trustYarnFiles)" = true ] || return 1
    printf '%s\n' "$1/$2/package.json"
  fi
}

find_in_tree() {
  find_in_package "$1" . && return
  git -c core.quotePath=false ls-files -- '*/package.json' | {
    while IFS= read -r manifest; do
      find_in_package "$1" "${manifest%/*}" && exit
    done
    exit 1
  }
}

# Prints the project's own envsync, else the main worktree's, else the one on PATH, else the one that
# installed the hooks. Under Yarn Plug'n'Play that is the package.json which depends on it.
locate() {
  find_in_tree . && return
  if [ -f "$git_dir/commondir" ]; then
    main=$(git worktree list --porcelain)
    main=${main%%"$newline"*}
    (find_in_tree "${main#worktree }") && return
  fi
  command -v envsync && return
  recorded=$(git config envsync.program) && [ -f "$recorded" ] && printf '%s\n' "$recorded"
}

# Starts envsync from Yarn's archives, without Yarn: that is slow, and often not on a git client's PATH.
run_plug_and_play() {
  project=${program%/*}
  while [ ! -f "$project/.pnp.cjs" ]; do project=${project%/*}; done
  node --no-warnings -e '
    const [project, manifest] = process.argv.splice(1, 2, "envsync").map((file) => path.resolve(file));
    const { createRequire, register } = require("node:module");
    require(path.join(project, ".pnp.cjs")).setup();
    const loader = path.join(project, ".pnp.loader.mjs");
    if (fs.existsSync(loader)) register(url.pathToFileURL(loader));
    const load = createRequire(manifest);
    load(path.join(load.resolve("envsync/package.json"), "../dist/cli.cjs"));
  ' -- "$project" "$program" "$@"
}

run_envsync() {
  case $program in
  */package.json) run_plug_and_play "$@" ;;
  */cli.cjs) node "$program" "$@" ;;
  *) "$program" "$@" ;;
  esac
}

give_up() {
  case $hook in
  pre-commit) outcome='this commit was not checked' ;;
  pre-push) outcome='this push was not checked' ;;
  *) outcome='env files were not synced' ;;
  esac
  printf 'envsync: %s, so %s\n' "$1" "$outcome" >&2
  exit 0
}

# pre-commit has just said the same, and once for each commit is enough.
report_missing() {
  case $hook:$2 in post-commit:* | post-rewrite:amend) exit 0 ;; esac
  give_up "$1"
}

if [ "$hook" = locate ]; then
  locate
  exit
fi
if [ "${ENVSYNC-}" = 0 ] || nothing_to_do "$@"; then exit 0; fi

command -v node >/dev/null || report_missing 'Node.js is not on PATH' "${1-}"
program=$(locate) || report_missing 'not installed in this project or on PATH' "${1-}"

# Only pre-push needs git's input. Any other is left for the commands that follow.
[ "$hook" = pre-push ] || exec </dev/null
# A Node that cannot even start envsync exits with 1 too, so a refusal gets a status of its own.
export ENVSYNC_REFUSAL_STATUS=97
run_envsync hook "$hook" -- "$@"
status=$?
[ "$status" != 0 ] || exit 0
[ "$status" != "$ENVSYNC_REFUSAL_STATUS" ] || exit 1

version=$(node --version 2>/dev/null)
case $version in
v?.* | v1?.* | v20.?.* | v20.1[0-8].*) give_up "Node.js $version is older than 20.19" ;;
*) give_up "stopped with status $status" ;;
esac
