# Builds the application for every file in firmware/Headband.App/Boards, so that a fork is all that a builder needs.
# It has been checked against its actions' documentation and source, but has not been run.
name: Boards

on:
  workflow_dispatch:
  push:
    paths: [dsp/**, firmware/**, hal/**, .github/workflows/boards.yml]

permissions:
  contents: read

jobs:
  build:
    # Not windows-latest: nanobuild knows no Visual Studio after 2022.
    runs-on: windows-2022
    timeout-minutes: 30
    defaults:
      run:
        shell: pwsh
        working-directory: firmware/Headband.App
    steps:
      - uses: actions/checkout@v6

      - uses: nanoframework/nanobuild@v1
        with:
          gitHubAuth: ${{ secrets.GITHUB_TOKEN }}
          # Its script casts this to a Boolean, and in PowerShell only the empty string is false.
          usePreview: ''

      - uses: microsoft/setup-msbuild@v3

      - uses: nuget/setup-nuget@v3

      - name: Restore the published packages
        run: nuget restore Headband.Board.sln

      - name: Build for each board
        run: |
          $out = New-Item -ItemType Directory "$env:RUNNER_TEMP/firmware"
          foreach ($board in (Get-ChildItem Boards/*.cs).BaseName) {
            msbuild Headband.Board.sln -t:Rebuild -p:Configuration=Release "-p:Board=$board" -verbosity:minimal
            if ($LASTEXITCODE -ne 0) { exit $LASTEXITCODE }
            Copy-Item bin/Release/Headband.App.bin "$out/Headband-$board.bin"
            Copy-Item Ring/bin/Release/Headband.App.Ring.bin "$out/Headband-$board-ring.bin"
          }
          Copy-Item Portable/Headband.Conformance/bin/Release/Headband.Conformance.bin $out
          Copy-Item -Recurse ../../hal/Headband.Hal.Esp32/Ring/bin/Stubs $out

      - uses: actions/upload-artifact@v7
        with:
          name: headband-firmware
          path: ${{ runner.temp }}/firmware
          if-no-files-found: error
