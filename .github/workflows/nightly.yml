# Recompute `standard` from an empty cache, and compare it with data/baseline.
name: Nightly

on:
  schedule:
    - cron: "17 2 * * *"
  workflow_dispatch:

permissions:
  contents: read

jobs:
  reproduce:
    runs-on: ubuntu-latest
    timeout-minutes: 200
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
          cache: pip
          cache-dependency-path: requirements.lock
      - run: make nightly
        timeout-minutes: 180 # less than the job's, to leave time for the upload
      - name: Upload the report, the results and the logs
        if: ${{ !cancelled() }}
        uses: actions/upload-artifact@v7
        with:
          name: nightly
          path: |
            nightly/figures/standard
            nightly/results/standard
            nightly/logs
          include-hidden-files: true # the captions, in figures/standard/.about
          retention-days: 30
