#!/usr/bin/env bash
# Rewrites reports/samples and the README's pictures. Needs `compliance` on the path, Pango and pdftoppm.
set -euo pipefail
cd "$(dirname "$0")/.."
export SOURCE_DATE_EPOCH=1797811200

compliance report inputs/stations.csv --format pdf --output reports/samples
compliance report inputs/fitted-country.toml --format pdf --output reports/samples --name coverage
compliance report inputs/shaped-beam.toml --format pdf --output reports/samples --name shaped-beam
compliance report inputs/neighbour-*.toml --format pdf --output reports/samples --name neighbours
compliance link inputs/link.toml --report reports/samples/link.pdf >/dev/null

mkdir -p docs/images
for sample in stations:3 coverage:3 link:1; do
  pdftoppm -png -r 70 -singlefile -f "${sample#*:}" "reports/samples/${sample%:*}.pdf" "docs/images/${sample%:*}"
done
