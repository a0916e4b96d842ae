# Add to .gitlab-ci.yml. envsync must be among the project's devDependencies.
envsync:
  image: node:22
  rules:
    - if: $CI_PIPELINE_SOURCE == "merge_request_event"
  variables:
    # --since needs the commit at which the branch left its target.
    GIT_DEPTH: "0"
  before_script:
    - npm ci
  script:
    - node_modules/.bin/envsync audit --format markdown > envsync-audit.md
    - node_modules/.bin/envsync check --code --since "$CI_MERGE_REQUEST_DIFF_BASE_SHA"
    # To accept what is there today, commit the file that `envsync audit --write-baseline` writes.
    - node_modules/.bin/envsync audit --verbose --min-level medium --fail-on high
  artifacts:
    when: always
    paths:
      - envsync-audit.md
