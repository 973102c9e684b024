# Publishes the phone app at https://OWNER.github.io/REPOSITORY/. First set Settings > Pages > Source to "GitHub Actions".
# It is started by hand, so that a fork without Pages sees no failure, and phones get a new build only when you choose.
# It has not been run.
name: Pages

on:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: pages

jobs:
  build:
    runs-on: ubuntu-latest
    timeout-minutes: 10
    steps:
      - uses: actions/checkout@v6

      - uses: actions/setup-node@v6
        with:
          node-version: 22

      - run: npm ci --no-audit --no-fund && npm run build
        working-directory: tools/companion

      - uses: actions/upload-pages-artifact@v4
        with:
          path: tools/companion/dist

  deploy:
    needs: build
    runs-on: ubuntu-latest
    timeout-minutes: 10
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v4
