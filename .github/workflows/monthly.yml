# Recompute `full`, which outlasts GitHub's six hours. Each day continues from the cached shards and
# checkpoints of the day before, and a month starts afresh. A day with nothing left takes a minute.
name: Monthly

on:
  schedule:
    - cron: "29 5 1-4 * *"
  workflow_dispatch:

permissions:
  contents: read

concurrency: monthly

jobs:
  full:
    runs-on: ubuntu-latest
    timeout-minutes: 355
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
          cache: pip
          cache-dependency-path: requirements.lock
      - id: month
        run: echo "name=full-$(date +%Y-%m)" >> "$GITHUB_OUTPUT"
      - uses: actions/cache/restore@v5
        with:
          key: ${{ steps.month.outputs.name }}-${{ github.run_id }}-${{ github.run_attempt }}
          restore-keys: ${{ steps.month.outputs.name }}-
          path: |
            results/.cache
            results/.checkpoints
      - run: make figures TARGET='download_mnist download_released'
      - name: Run for up to five and a half hours
        run: |
          timeout --signal KILL 330m make figures SCALE=full || status=$?
          # Running out of time is no failure, until the last day.
          if [ "${status:-0}" = 137 ] && [ "$(date +%d)" != 04 ]; then exit 0; fi
          exit "${status:-0}"
      - if: ${{ !cancelled() }}
        uses: actions/cache/save@v5
        with:
          key: ${{ steps.month.outputs.name }}-${{ github.run_id }}-${{ github.run_attempt }}
          path: |
            results/.cache
            results/.checkpoints
      - if: ${{ !cancelled() }}
        uses: actions/upload-artifact@v7
        with:
          name: full
          path: |
            figures/full
            results/full
            logs
          include-hidden-files: true
