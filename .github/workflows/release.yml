name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  test:
    uses: ./.github/workflows/test.yml

  release:
    needs: test
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v6
        with:
          node-version: 20
      - name: Check that the tag names the package's version
        run: |
          version=$(node -p 'require("./package.json").version')
          if [ "$GITHUB_REF_NAME" != "v$version" ]; then
            echo "::error::The tag is $GITHUB_REF_NAME, but package.json has $version. Run version:set, commit, and tag again."
            exit 1
          fi
      - run: npm ci
      - run: npm run release:build:chrome
      - run: npm run release:build:firefox
      - run: npm pack
      - run: gh release create "$GITHUB_REF_NAME" dist/*.zip chat-plus-*.tgz --verify-tag --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
