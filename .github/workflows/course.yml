# Before the first run, set Settings > Pages > Source to "GitHub Actions".
name: Publish the course

on:
  workflow_dispatch:
    inputs:
      lab:
        description: The address of a served lab, if you have one
        required: false

permissions:
  contents: read

concurrency:
  group: pages
  cancel-in-progress: false

jobs:
  build:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - run: pip install .
      - run: evoldash site _site ${LAB:+--lab "$LAB"}
        env:
          LAB: ${{ inputs.lab }}
      - uses: actions/upload-pages-artifact@v3
        with:
          path: _site

  deploy:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v4
