# Builds a wheel for each system and tries it there. The wheels stay with the run as artifacts.
name: Wheels

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  wheel:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, ubuntu-24.04-arm, macos-15, macos-15-intel, windows-2025]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - uses: PyO3/maturin-action@v1
        with:
          args: --release --out dist
          rust-toolchain: stable
          manylinux: "2_28"
      - uses: actions/upload-artifact@v4
        with:
          name: wheel-${{ matrix.os }}
          path: dist/*.whl
      - name: Test the wheel outside the checkout
        working-directory: ${{ runner.temp }}
        run: |
          cp "$GITHUB_WORKSPACE"/dist/*.whl .
          python -m pip install "$(echo ./*.whl)[test]"
          python -m pytest -q "$GITHUB_WORKSPACE/python/tests"
