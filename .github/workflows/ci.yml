name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
          cache: pip
      - uses: actions/cache@v4
        with:
          path: ~/.cache/ldpc-decoders
          key: tools-${{ runner.os }}-${{ hashFiles('scripts/ldpc_flow/toolchain.py') }}
      - run: bash .ci/run
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: results
          path: |
            build/report
            build/runs/**/*.log
            build/commit-seed/report
            build/commit-seed/runs/**/*.log
