# A nightly job for GitHub Actions, on a runner that is always the same machine, with the history in git.
# DRIVER is the checkout of the driver that is installed there. Its commit labels the run.
# The artifact holds the reports, and the history too in case every push fails.
on:
  schedule: [{cron: '30 2 * * *'}]
permissions: {contents: write}
env: {DRIVER: /srv/mesa, CASES: sm4, NIGHTLY: /usr/share/sm4bench/nightly.sh}
jobs:
  nightly:
    runs-on: [self-hosted, gpu]
    steps:
      - uses: actions/checkout@v4
      - name: Measure
        run: |
          LABEL=$(git -C "$DRIVER" rev-parse --short HEAD)
          COMMIT_DATE=$(git -C "$DRIVER" log -1 --format=%cI)
          export LABEL COMMIT_DATE
          "$NIGHTLY" nightly $CASES
      - name: Keep the history
        if: always()
        run: |
          cat nightly/check.md >> "$GITHUB_STEP_SUMMARY" || true
          git config user.name nightly
          git config user.email nightly@example.invalid
          git add nightly/history
          git diff --cached --quiet || git commit -m 'Add a night'
          for attempt in 1 2 3 4 5; do
            git pull --rebase && git push && exit
            sleep "$attempt"
          done
          exit 1
      - uses: actions/upload-artifact@v4
        if: always()
        with: {name: nightly, path: nightly}
