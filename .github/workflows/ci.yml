name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  verify:
    strategy:
      fail-fast: false
      matrix:
        # ARM reorders memory accesses that x86 keeps in order, so a missing fence may show there alone.
        runner: [ubuntu-24.04, ubuntu-24.04-arm]
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-java@v4
        with:
          distribution: temurin
          # The last one becomes the default; .ci/run finds the other.
          java-version: |
            25
            17
          cache: maven
      - run: bash .ci/run
