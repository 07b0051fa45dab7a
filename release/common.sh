# What the release's scripts share. Each sources this first.
# shellcheck shell=bash disable=SC2034
set -euo pipefail
root=$(realpath "$(dirname "${BASH_SOURCE[0]}")/..")
release=$root/artifacts/release
version=$(sed -n 's:.*<Version>\(.*\)</Version>.*:\1:p' "$root/Directory.Build.props")

# Debian's Python, which sees Debian's packages.
python=/usr/bin/python3

export DOTNET_NOLOGO=1 PYTHONDONTWRITEBYTECODE=1 LC_ALL=C.UTF-8
# The main build runs the analyzers.
export RunAnalyzers=false EnforceCodeStyleInBuild=false

work=$(mktemp -d)
clean_up() {
  local running
  mapfile -t running < <(jobs -pr)
  if ((${#running[@]})); then
    kill "${running[@]}"
  fi
  rm -rf "$work"
}
trap clean_up EXIT

step() { printf '\n-- %s (at %d s)\n' "$1" "$SECONDS"; }

# The analysis that every installation must run, less its table and folder.
small=(--time years --event outcome --classes 1-3 --knots 1-3 --quiet)

# Unpacks a platform's archive into the work folder, and prints where its files are.
unpack() {
  local name=hicr-$version-$1
  if [[ $1 == win-* ]]; then
    unzip -q "$release/$name.zip" -d "$work"
  else
    tar -xzf "$release/$name.tar.gz" -C "$work"
  fi
  echo "$work/$name"
}

# Another system must choose the model that Linux on x64 does, with nearly its numbers.
compare_with_linux() {
  "$(unpack linux-x64)/hicr" fit "$root/examples/cohort.csv" "${small[@]}" --out "$work/linux" >/dev/null
  "$python" "$root/release/compare.py" "$work/linux/result.json" "$1/result.json"
}
