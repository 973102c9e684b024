# Runs .ci/run. The tests on real recordings skip, because those cannot be redistributed. It has not been run on GitHub.
name: Tests

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    # Ubuntu's chromium is a snap, and .ci/run installs Debian's packages.
    container: node:22-bookworm
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v6

      - uses: actions/setup-dotnet@v5
        with:
          global-json-file: global.json

      # The checkout belongs to another user than the container's, and a test clones it.
      - run: git config --global --add safe.directory '*'

      - run: .ci/run
