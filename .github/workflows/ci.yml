name: CI

on: [push, pull_request]

permissions:
  contents: read

jobs:
  # A regression shows as an annotation on the line that caused it.
  gate:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - run: make -j"$(nproc)" deps check CHECK_FLAGS='--junit build/junit.xml'

  # The README's commands, on a system that has only make.
  fresh:
    strategy:
      fail-fast: false
      matrix:
        system: ['debian:13', 'ubuntu:24.04']
    runs-on: ubuntu-latest
    container: ${{ matrix.system }}
    steps:
      - uses: actions/checkout@v4
      - run: apt-get update && apt-get install -y make
      - run: make -j"$(nproc)" deps report
      - run: make -j"$(nproc)" test

  # The formatter's and the linter's verdicts depend on their versions, so the system is fixed.
  # One test mounts a folder, which takes privileges.
  all:
    runs-on: ubuntu-latest
    container:
      image: debian:12
      options: --privileged
    steps:
      - uses: actions/checkout@v4
      - run: apt-get update && apt-get install -y make bzip2 ca-certificates
      - uses: mamba-org/setup-micromamba@v2
        with:
          init-shell: none
      - run: .ci/run
