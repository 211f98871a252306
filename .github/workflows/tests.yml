# Runs the README's test command on three systems. CONTRIBUTING.md says what is skipped.
name: Tests

on:
  workflow_dispatch:
  pull_request:
  push:
    branches: [main]

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    defaults:
      run:
        shell: bash
    env:
      VENV_PYTHON: ${{ matrix.os == 'windows-latest' && '.venv/Scripts/python' || '.venv/bin/python' }}
    steps:
      - uses: actions/checkout@v6
        with:
          fetch-depth: 0 # Some tests read the notebooks of earlier releases from the history.
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - name: Install Chromium
        # With FMTEACH_BROWSER set, a browser that does not start is a failure, and not a skip.
        run: |
          python -m venv .venv
          "$VENV_PYTHON" -m pip install playwright
          "$VENV_PYTHON" -m playwright install --with-deps chromium
          "$VENV_PYTHON" - >> "$GITHUB_ENV" <<'PYTHON'
          from playwright.sync_api import sync_playwright

          with sync_playwright() as playwright:
              print(f"FMTEACH_BROWSER={playwright.chromium.executable_path}")
          PYTHON
      - name: Install the grading tools, the site's tools, fonts and LaTeX
        if: runner.os == 'Linux'
        run: |
          "$VENV_PYTHON" -m pip install --editable ".[graders,site]"
          sudo apt-get update
          sudo apt-get install --yes --no-install-recommends \
            fontconfig fonts-dejavu-core fonts-noto-cjk texlive-latex-base
      - name: Run the tests
        # While CI is set, tests fail without the grading tools and fonts, which only Linux has
        # here. On the other systems they skip, and pytest lists each skip with its reason.
        run: |
          if [ "$RUNNER_OS" != Linux ]; then unset CI; fi
          python start.py test
