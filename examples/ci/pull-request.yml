# For GitHub Actions: holds the scenarios in a pull request's shaders/ folder against those of its base.
on: pull_request
env: {OPTIONS: --steady --budget 120}
jobs:
  shaders:
    runs-on: [self-hosted]
    steps:
      - uses: actions/checkout@v4
        with: {path: head}
      - uses: actions/checkout@v4
        with: {path: base, ref: '${{ github.event.pull_request.base.sha }}'}
      - name: Compare the shaders
        run: |
          status=0
          sm4bench ab base/shaders head/shaders $OPTIONS --force -o comparison || status=$?
          cat comparison/comparison.md >> "$GITHUB_STEP_SUMMARY"
          exit $status
