# Builds the application, and a whole flash image with the native ring, for every file in firmware/Headband.App/Boards, so that
# a fork is all that a builder needs. It has been checked against the source of what it calls, but has not been run.
name: Boards

on:
  workflow_dispatch:
  push:
    paths: [dsp/**, firmware/**, hal/**, .github/workflows/boards.yml]

permissions:
  contents: read

jobs:
  application:
    # Not windows-latest: nanobuild knows no Visual Studio after 2022.
    runs-on: windows-2022
    timeout-minutes: 30
    outputs:
      boards: ${{ steps.build.outputs.boards }}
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
        id: build
        run: |
          $out = New-Item -ItemType Directory "$env:RUNNER_TEMP/firmware"
          $ring = New-Item -ItemType Directory "$env:RUNNER_TEMP/ring"
          $boards = @((Get-ChildItem Boards/*.cs).BaseName)
          foreach ($board in $boards) {
            msbuild Headband.Board.sln -t:Rebuild -p:Configuration=Release "-p:Board=$board" -verbosity:minimal
            if ($LASTEXITCODE -ne 0) { exit $LASTEXITCODE }
            Copy-Item bin/Release/Headband.App.bin "$out/Headband-$board.bin"
            Copy-Item Ring/bin/Release/Headband.App.Ring.bin "$ring/$board.bin"
          }
          Copy-Item Portable/Headband.Conformance/bin/Release/Headband.Conformance.bin $out
          Copy-Item -Recurse ../../hal/Headband.Hal.Esp32/Ring/bin/Stubs $ring
          Add-Content $env:GITHUB_OUTPUT "boards=$(ConvertTo-Json -Compress -InputObject $boards)"

      - uses: actions/upload-artifact@v7
        with:
          name: headband-firmware
          path: ${{ runner.temp }}/firmware
          if-no-files-found: error

      - uses: actions/upload-artifact@v7
        with:
          name: ring-parts
          path: ${{ runner.temp }}/ring
          if-no-files-found: error

  image:
    needs: application
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        board: ${{ fromJSON(needs.application.outputs.boards) }}
    env:
      BOARD: ${{ matrix.board }}
    defaults:
      run:
        shell: bash
    steps:
      # The runtime is the workspace, because that is what its container mounts.
      - uses: actions/checkout@v6
        with:
          repository: nanoframework/nf-interpreter
          # 1.17 of 24 July 2026, whose native checksums are those of the pinned packages. It pins the container in turn.
          ref: a3e8139a1ba778e33ca81b023099765eada6c456
          # Its presets include the submodule's.
          submodules: true
          persist-credentials: false

      - uses: actions/checkout@v6
        with:
          path: headband
          persist-credentials: false

      - uses: actions/download-artifact@v8
        with:
          name: ring-parts
          path: ring-parts

      - name: Make room for the container
        run: sudo rm -rf /usr/local/lib/android /usr/share/dotnet

      - name: Read the board's file
        run: |
          for field in Chip Image DeployAddress; do
            value=$(grep -oP "\b$field = (Chip\.|\")?\K\w+" "headband/firmware/Headband.App/Boards/$BOARD.cs")
            echo "$field=$value" >> "$GITHUB_ENV"
          done

      - name: Add the ring to the runtime
        run: |
          cp -r ring-parts/Stubs/Headband.Ring InteropAssemblies/
          cp headband/hal/Headband.Hal.Esp32/Ring/native/* InteropAssemblies/Headband.Ring/
          mv InteropAssemblies/Headband.Ring/FindINTEROP-Headband.Ring.cmake CMake/Modules/
          cp config/user-prefs.TEMPLATE.json config/user-prefs.json
          sed s/user-tools-repos-container/user-tools-repos/ config/user-tools-repos.TEMPLATE.json > config/user-tools-repos.json

      - name: Build the runtime
        uses: devcontainers/ci@v0.3
        with:
          configFile: .devcontainer/ESP32/devcontainer.json
          push: never
          runCmd: >-
            cmake --preset ${{ env.Image }} -DCMAKE_BUILD_TYPE=MinSizeRel -DBUILD_VERSION=1.17.0.0
            -DNF_INTEROP_ASSEMBLIES=Headband.Ring && cmake --build build

      - name: Join the parts
        run: |
          image=Headband-$BOARD-image.bin
          # A megabyte of erased flash holds the application. The runtime would load what was left of a longer one.
          end=$((DeployAddress + 0x100000))
          head -c $end /dev/zero | tr '\0' '\377' > "$image"
          place() {
            if (($2 + $(stat -c %s "$1") > $3)); then echo "$1 does not fit between $2 and $3." >&2; exit 1; fi
            dd if="$1" of="$image" bs=4096 seek=$(($2 / 4096)) conv=notrunc status=none
          }
          if [[ $Chip == Esp32 ]]; then bootloader=0x1000; else bootloader=0; fi
          place build/bootloader/bootloader.bin $bootloader 0x8000
          place build/partitions_4mb.bin 0x8000 0x9000
          place build/nanoCLR.bin 0x10000 "$DeployAddress"
          place "ring-parts/$BOARD.bin" "$DeployAddress" $end

      - uses: actions/upload-artifact@v7
        with:
          name: Headband-${{ matrix.board }}-image
          path: Headband-${{ matrix.board }}-image.bin
          if-no-files-found: error
