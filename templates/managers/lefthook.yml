# The two guards are scripts, because lefthook skips a command when it sees no changed files, as in
# a push of another branch. Each is `.lefthook/HOOK/envsync.sh`: exec sh .githooks/envsync.sh HOOK "$@"
pre-commit:
  scripts:
    envsync.sh:
      runner: sh
pre-push:
  scripts:
    envsync.sh:
      runner: sh
      use_stdin: true
post-checkout:
  commands:
    envsync:
      run: sh .githooks/envsync.sh post-checkout {0}
post-merge:
  commands:
    envsync:
      run: sh .githooks/envsync.sh post-merge {0}
post-rewrite:
  commands:
    envsync:
      run: sh .githooks/envsync.sh post-rewrite {0}
post-commit:
  commands:
    envsync:
      run: sh .githooks/envsync.sh post-commit
