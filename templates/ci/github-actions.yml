# Copy to .github/workflows/envsync.yml. envsync must be among the project's devDependencies.
name: envsync

on: pull_request

permissions:
  contents: read

jobs:
  envsync:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          # --since needs the commit at which the branch left its target.
          fetch-depth: 0
          persist-credentials: false
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - run: npm ci
      - name: Keys that this change reads and does not document
        env:
          TARGET: ${{ github.event.pull_request.base.sha }}
        run: node_modules/.bin/envsync check --code --since "$TARGET" --format github
      - name: Audit
        if: ${{ !cancelled() }}
        # To accept what is there today, commit the file that `envsync audit --write-baseline` writes.
        run: node_modules/.bin/envsync audit --min-level medium --fail-on high --format github
