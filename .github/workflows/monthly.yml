# Run `full`. That can outlast a job's six hours, so each day goes on from the cache of the day before.
name: Full scale

on:
  schedule:
    - cron: "29 5 1-5 * *"
  workflow_dispatch:

permissions:
  contents: read

concurrency: full

jobs:
  reproduce:
    runs-on: ubuntu-latest
    timeout-minutes: 355
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
          cache: pip
          cache-dependency-path: requirements.lock
      - run: echo "MONTH=$(date -u +%Y-%m)" >> "$GITHUB_ENV"
      - uses: actions/cache/restore@v5
        with:
          path: results
          key: full-${{ env.MONTH }}-${{ github.run_id }}-${{ github.run_attempt }}
          restore-keys: full-${{ env.MONTH }}-
      - uses: actions/cache/restore@v5 # the nightly workflow saves it
        with:
          path: |
            data/mnist
            data/released
          key: data-${{ hashFiles('src/spikedyn/datasets/mnist.py', 'src/spikedyn/datasets/released.py') }}
      - run: make .venv/installed
      - name: Fetch MNIST and the released networks, unless they were cached
        run: |
          .venv/bin/spikedyn run download_mnist download_released --keep-going || {
            echo "A download failed, so the claims that need its data are not run."
            grep -h '^error: ' logs/download_*.log || true
          } >> "$GITHUB_STEP_SUMMARY"
      - name: Run until done, or until it is time to save
        run: |
          timeout --signal=INT --kill-after=2m 330m .venv/bin/spikedyn run --config scale=full ||
            { test $? = 124 && echo "::notice::Out of time; the next run goes on from here."; }
      - if: ${{ !cancelled() }}
        uses: actions/cache/save@v5
        with:
          path: results
          key: full-${{ env.MONTH }}-${{ github.run_id }}-${{ github.run_attempt }}
      - if: ${{ !cancelled() }}
        uses: actions/upload-artifact@v7
        with:
          name: full
          path: |
            figures/full
            results/full
            logs
          include-hidden-files: true # the captions and the receipts
          retention-days: 60
