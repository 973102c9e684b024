#!/bin/bash
# Draws docs/images/NAME.png again, from the synthetic wearer. lab-report needs Chromium.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)

headband() { dotnet "$root/tools/Headband.Cli/bin/Debug/net10.0/headband.dll" "$@"; }

before-after() {
  headband demo --output .
}

lab-dendrograms() {
  headband mix --artifact veog --output mixed.bdf
  headband clean mixed.bdf --method wavelet-ica --option clusters=3 --option plot=lab-dendrograms.png --output cleaned.bdf
}

lab-report() {
  headband mix --artifact veog --output mixed.bdf
  headband compare mixed.bdf --methods fast-cca,swt,infomax,auto-threshold --output report.html
  # Shows the summary's last table and the traces under it.
  echo '<style>:has(~ h3 ~ h2), details > h3 ~ h3, details > h3 ~ h3 ~ * { display: none !important }</style>' >>report.html
  chromium --headless --no-sandbox --user-data-dir=profile --log-level=3 --hide-scrollbars --window-size=1150,1020 \
    --screenshot=lab-report.png report.html
}

if [[ $# != 1 || ! $1 =~ ^(before-after|lab-dendrograms|lab-report)$ ]]; then
  echo "Name one picture: before-after, lab-dendrograms or lab-report." >&2
  exit 2
fi

dotnet build "$root/tools/Headband.Cli" --verbosity quiet
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
"$1"
cp "$1.png" "$root/docs/images/"
echo "Drew docs/images/$1.png."
