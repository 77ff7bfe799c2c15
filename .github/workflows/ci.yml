name: CI
on: [push, pull_request]
permissions:
  contents: read
jobs:
  ci:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: .ci/run
        env:
          SEPQ_BROWSER: google-chrome
      - name: Regenerate the book, to compare with the committed one
        if: ${{ !cancelled() }}
        run: make .venv/.synced && .venv/bin/sepq reproduce --out runs/regenerated
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: regenerated
          path: runs/regenerated
