name: CI

on: [push, pull_request, workflow_dispatch]

permissions:
  contents: read

jobs:
  checks:
    runs-on: ubuntu-latest
    # .ci/run installs Debian's packages. Ubuntu has Chromium only as a snap.
    container:
      image: node:20-bookworm
      # The tests of a full disk mount a small one.
      options: --init --shm-size=2g --cap-add=SYS_ADMIN --security-opt apparmor=unconfined
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: bash .ci/run

  smoke-test-and-installers:
    strategy:
      fail-fast: false
      matrix:
        # Each kind of Mac builds its own image, with its own keyring.
        os: [ubuntu-latest, windows-latest, macos-latest, macos-15-intel]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 40
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
          cache: npm
      - run: npm ci
      # Ubuntu gives user namespaces only to programs with an AppArmor profile, and Chromium's sandbox aborts without them.
      - name: Let Electron start with its sandbox
        if: runner.os == 'Linux'
        run: sudo sysctl -w kernel.apparmor_restrict_unprivileged_userns=0
      - name: Launch Electron and play a book
        run: ${{ runner.os == 'Linux' && 'xvfb-run -a' || '' }} npm run test:electron
      - name: Run the doctor from the checkout
        run: ${{ runner.os == 'Linux' && 'xvfb-run -a' || '' }} node scripts/start.js doctor
      # A Debian package must name a home page.
      - run: npm run installers -- "-c.extraMetadata.homepage=$GITHUB_SERVER_URL/$GITHUB_REPOSITORY"
        env:
          CSC_IDENTITY_AUTO_DISCOVERY: "false"
      - name: Run the doctor from the packaged app
        run: |
          case "$RUNNER_OS" in
            Linux) xvfb-run -a release/linux-unpacked/bellis doctor ;;
            macOS) release/mac*/Bellis.app/Contents/MacOS/Bellis doctor ;;
            Windows) release/win-unpacked/bin/bellis.cmd doctor ;;
          esac | cat
      - uses: actions/upload-artifact@v4
        with:
          name: bellis-${{ runner.os }}-${{ runner.arch }}
          if-no-files-found: error
          path: |
            release/*.exe
            release/*.dmg
            release/*.AppImage
            release/*.deb
