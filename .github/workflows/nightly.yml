# Recompute `standard` from an empty cache, and compare it with data/baseline.
# GitHub stops a schedule after 60 idle days; docs/reference/results.md says how to start it again.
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
      - run: make .venv/installed
      - id: data
        uses: actions/cache/restore@v5
        with:
          path: |
            data/mnist
            data/released
          # These two modules hold the files' checksums.
          key: data-${{ hashFiles('src/spikedyn/datasets/mnist.py', 'src/spikedyn/datasets/released.py') }}
      - id: download
        name: Fetch MNIST and the released networks, unless they were cached
        run: |
          .venv/bin/spikedyn run download_mnist download_released --keep-going --directory nightly \
            --config "mnist_dir=$PWD/data/mnist" "released_dir=$PWD/data/released"
        timeout-minutes: 10
        continue-on-error: true # the summary reports it, and the claims that need the data are not run
      - if: steps.download.outcome == 'success' && steps.data.outputs.cache-hit != 'true'
        uses: actions/cache/save@v5
        with:
          path: |
            data/mnist
            data/released
          key: ${{ steps.data.outputs.cache-primary-key }}
      - run: make nightly
        timeout-minutes: 175 # less than the job's, to leave time for the summary and the upload
      - name: Say what moved, and why
        if: ${{ !cancelled() }}
        run: |
          page=nightly/figures/comparison/index.md
          # A run that ran out of time has not been compared yet.
          [ -f $page ] || .venv/bin/spikedyn compare --directory nightly || true
          if [ -f $page ]; then
            grep -v '^<img ' $page
            printf '\nThe artifact `nightly` has this page with its pictures, in figures/comparison.\n'
          else
            echo "The run failed before it had anything to compare. The log of the failed step says why."
          fi >> "$GITHUB_STEP_SUMMARY"
      - name: Upload the report, the results and the logs
        if: ${{ !cancelled() }}
        uses: actions/upload-artifact@v7
        with:
          name: nightly
          path: |
            nightly/figures/comparison
            nightly/figures/standard
            nightly/results/standard
            nightly/logs
          include-hidden-files: true # the captions, in figures/standard/.about
          retention-days: 30
