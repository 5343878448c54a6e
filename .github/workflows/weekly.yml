# Run the tests on the newest releases that pyproject.toml allows, in place of the lock's.
name: Newest dependencies

on:
  schedule:
    - cron: "43 4 * * 1"
  workflow_dispatch:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 90
    strategy:
      fail-fast: false
      matrix:
        python: ["3.11", "3.13"]
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ matrix.python }}
      - name: Install the newest releases
        run: |
          python -m venv .venv
          .venv/bin/python -m pip install --editable '.[dev]'
          touch .venv/installed # or make would install the lock
      - run: make test
      - name: Run Nengo's and nengo-spa's own tests on the compiled simulator
        if: ${{ !cancelled() }}
        run: make conformance

  conda:
    runs-on: ${{ matrix.system }}
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        system: [ubuntu-latest, macos-latest, macos-15-intel]
    steps:
      - uses: actions/checkout@v6
      - uses: mamba-org/setup-micromamba@v2
        with:
          environment-file: environment.yml
      - run: snakemake --cores 8 --config scale=smoke
        shell: bash -el {0} # a login shell, which activates the environment

  intel-mac:
    runs-on: macos-15-intel
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"
      - run: make unlocked
      - run: make figures SCALE=smoke

  # The boards' SDKs need Python 3.8, and so NumPy 1, which no other job has.
  boards:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        id: old
        with:
          python-version: "3.8"
          update-environment: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - name: Install the project
        run: |
          python -m venv .venv
          .venv/bin/python -m pip install --editable '.[dev]'
      - run: scripts/check-boards "${{ steps.old.outputs.python-path }}"
