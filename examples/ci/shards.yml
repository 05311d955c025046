# For GitHub Actions: a suite in four shards on like machines, and a job that merges them.
on:
  schedule: [{cron: '30 2 * * *'}]
env: {DRIVER: /srv/mesa, CASES: sm4, PRESET: large}
jobs:
  measure:
    strategy: {fail-fast: false, matrix: {shard: [1, 2, 3, 4]}}
    runs-on: [self-hosted, gpu]
    env: {SHARD: '${{ matrix.shard }}'}
    steps:
      - name: Measure a shard
        run: |
          rm -rf shard
          sm4bench run $CASES --steady --preset "$PRESET" --shard "$SHARD/4" --label "$(git -C "$DRIVER" rev-parse --short HEAD)" -o shard
      - uses: actions/upload-artifact@v4
        if: always()
        with: {name: 'shard-${{ matrix.shard }}', path: shard}
  report:
    needs: measure
    if: always()
    runs-on: [self-hosted]
    steps:
      - name: Clear the last shards
        run: |
          rm -rf shards run
      - uses: actions/download-artifact@v4
        with: {pattern: 'shard-*', path: shards}
      - name: Merge
        run: |
          sm4bench merge shards/* -o run
          sm4bench report run -o run
      - uses: actions/upload-artifact@v4
        with: {name: report, path: run}
