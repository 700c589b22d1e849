name: Test

on:
  push:
    branches: [main]
  pull_request:
  workflow_call:

permissions:
  contents: read

jobs:
  test:
    name: npm run ${{ matrix.script }} ${{ matrix.browser }}
    runs-on: ubuntu-latest
    # As root on Debian, the tests install Chromium and Firefox ESR themselves.
    container:
      image: node:20-bookworm
      options: --init --shm-size=2g
    timeout-minutes: 40
    strategy:
      fail-fast: false
      matrix:
        # A run in one browser has every case, of which a run in both takes a sample.
        include:
          - { script: test, browser: chrome }
          - { script: test, browser: firefox }
          - { script: "test:package", browser: "" }
    env:
      CHAT_PLUS_BROWSER: ${{ matrix.browser }}
      # Firefox refuses to run as root in a home folder that another user owns.
      HOME: /root
    steps:
      - uses: actions/checkout@v7
        with:
          # The package test installs from this clone, and git cannot always fetch from a shallow one.
          fetch-depth: 0
      - run: git config --global --add safe.directory '*'
      - run: npm ci
      - run: npm run ${{ matrix.script }}
      - uses: actions/upload-artifact@v7
        if: failure() && matrix.script == 'test'
        with:
          name: screenshots-${{ matrix.browser }}
          path: test-results
          if-no-files-found: ignore

  # These have not yet run anywhere, so they report without holding up a release.
  systems:
    name: ${{ matrix.name }} (not yet run)
    runs-on: ${{ matrix.os }}
    continue-on-error: true
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        include:
          - { name: "Linux, not root", os: ubuntu-latest, node: 24 }
          - { name: macOS, os: macos-latest, node: 22 }
          - { name: Windows, os: windows-latest, node: 22 }
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v6
        with:
          node-version: ${{ matrix.node }}
      - name: Allow the sandbox for commands, which Ubuntu restricts
        if: runner.os == 'Linux'
        run: |
          sudo apt-get update
          sudo apt-get install -y bubblewrap
          sudo sysctl -w kernel.apparmor_restrict_unprivileged_userns=0
      - run: npm ci
      # As a user does it, with the system's real folders and registry.
      - run: npm run setup
      - run: npm run cli doctor
      - run: node scripts/setup.mjs --remove
      - run: npm test
      - uses: actions/upload-artifact@v7
        if: failure()
        with:
          name: screenshots-${{ matrix.os }}
          path: test-results
          if-no-files-found: ignore
