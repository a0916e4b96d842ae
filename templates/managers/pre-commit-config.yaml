repos:
  - repo: local
    hooks:
      - id: envsync-commit
        name: envsync (secrets)
        entry: sh .githooks/envsync.sh pre-commit
        language: system
        stages: [pre-commit]
        always_run: true
        pass_filenames: false
        verbose: true
      - id: envsync-push
        name: envsync (undocumented keys)
        entry: sh .githooks/envsync.sh pre-push
        language: system
        stages: [pre-push]
        always_run: true
        pass_filenames: false
        verbose: true
      - id: envsync-sync
        name: envsync (sync)
        entry: sh .githooks/envsync.sh sync
        language: system
        stages: [post-checkout, post-merge, post-rewrite, post-commit]
        always_run: true
        pass_filenames: false
        verbose: true
