#!/bin/bash
# Rewrites the figures in docs/developing/budget.md. Each stands between a comment that names its command and <!-- end -->.
# Needs jq, and for the tables of recordings ../shared/data.
set -euo pipefail
cd "$(dirname "$0")/../.."
dotnet build tools/Headband.Cli --verbosity quiet

headband() { dotnet tools/Headband.Cli/bin/Debug/net10.0/headband.dll "$@"; }

most='def most(figure): map(figure) | max | ceil;'

folders() {
  echo '| Recordings | Corrected, % | Mean | Allocations | Heap, bytes | Mean with polling |'
  echo '|---|---|---|---|---|---|'
  for names in 'mixed/*' 'cyton/*' 'field/screen-*'; do
    for file in ../shared/data/$names.bdf; do headband budget "$file" --json; done |
      jq --raw-output --slurp --arg names "$names" "$most"'
        "| `\($names)` | \(most(.corrected_percent)) | \(most(.mean_ops_per_frame)) | \(most(.allocations_per_frame))"
        + " | \(most(.heap_bytes)) | \(most(.polling.mean_ops_per_frame)) |"'
  done
}

polling() {
  echo '| M ops/s | Lost, % | Median, ms | 95 %, ms | Cleaning paused, % |'
  echo '|---|---|---|---|---|'
  for speed in 1 0.6; do
    for file in ../shared/data/field/screen-*.bdf; do
      headband budget "$file" --timing --capture polling --speed "$speed" --json --clock-error={-2.5,0,2.5}
    done |
      jq --raw-output --slurp --arg speed "$speed" "$most"'
        map(.runs[]) | "| \($speed) | \(most(1e4 * (.lost_in_capture + .lost_on_link) / .frames) / 100) | \(most(.latency_median_ms))"
        + " | \(most(.latency_p95_ms)) | \(most(.cleaning_paused_percent)) |"'
  done
}

page=$(mktemp)
trap 'rm -f "$page"' EXIT
stale=false
while IFS= read -r line; do
  [[ $line == '<!-- end -->' ]] && stale=false
  $stale || printf '%s\n' "$line"
  if [[ $line =~ ^'<!-- '(folders|polling)' -->'$ ]]; then
    "${BASH_REMATCH[1]}"
    stale=true
  elif [[ $line =~ ^'<!-- headband '(.*)' -->'$ ]]; then
    read -ra arguments <<<"${BASH_REMATCH[1]}"
    printf '```\n$ headband %s\n' "${arguments[*]}"
    headband "${arguments[@]}"
    echo '```'
    stale=true
  fi
done <docs/developing/budget.md >"$page"
cat "$page" >docs/developing/budget.md
