name: Installers

on:
  workflow_dispatch:
  push:
    tags: ['v*']

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    env:
      ONNXRUNTIME_NODE_INSTALL: skip
      # So that the test of the window fails here, where elsewhere it may skip.
      LEADLINE_NEEDS_ELECTRON: '1'
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
          cache: npm
      - run: npm ci
      - name: Fetch Electron
        run: node node_modules/electron/install.js
      - name: Test the window, on a virtual display
        if: runner.os == 'Linux'
        # Ubuntu denies Chromium's sandbox the namespaces that it needs.
        run: |
          sudo sysctl -w kernel.apparmor_restrict_unprivileged_userns=0
          xvfb-run --auto-servernum npx playwright test e2e/electron.spec.ts
      - name: Test the window
        if: runner.os != 'Linux'
        run: npx playwright test e2e/electron.spec.ts
      - name: Build the installers
        # A deb must name a home page, and the repository's address is known only here.
        run: npx electron-builder --publish never --config.extraMetadata.homepage=${{ github.server_url }}/${{ github.repository }}
      - uses: actions/upload-artifact@v4
        with:
          name: leadline-${{ runner.os }}
          if-no-files-found: error
          path: |
            release/*.AppImage
            release/*.deb
            release/*.exe
            release/*.dmg
