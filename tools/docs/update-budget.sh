#!/bin/bash
# Rewrites the figures in docs/developing/budget.md. Each stands between a comment that names its command and <!-- end -->.
# Needs jq, and for the table of recordings ../shared/data.
set -euo pipefail
cd "$(dirname "$0")/../.."
dotnet build tools/Headband.Cli --verbosity quiet

headband() { dotnet tools/Headband.Cli/bin/Debug/net10.0/headband.dll "$@"; }

folders() {
  echo '| Folder | Mean | Worst frame | Allocations | Heap, bytes | Mean with polling | Worst with polling |'
  echo '|---|---|---|---|---|---|---|'
  for folder in mixed rough cyton; do
    for file in ../shared/data/"$folder"/*.bdf; do headband budget "$file" --json; done |
      jq --raw-output --slurp --arg folder "$folder" '
        def most(figure): map(figure) | max | ceil;
        "| `\($folder)` | \(most(.mean_ops_per_frame)) | \(most(.worst_ops_per_frame)) | \(most(.allocations_per_frame))"
        + " | \(most(.heap_bytes)) | \(most(.polling.mean_ops_per_frame)) | \(most(.polling.worst_ops_per_frame)) |"'
  done
}

page=$(mktemp)
trap 'rm -f "$page"' EXIT
stale=false
while IFS= read -r line; do
  [[ $line == '<!-- end -->' ]] && stale=false
  $stale || printf '%s\n' "$line"
  if [[ $line == '<!-- folders -->' ]]; then
    folders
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
