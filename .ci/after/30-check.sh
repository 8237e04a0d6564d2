# `check` and the judge, which is built on GEOS, must count the same faults in what `ogr2ogr -simplify` makes of real layers.
if [[ ! -x ../shared/tools/judge ]]; then
  echo 'Skipped: there is no ../shared/tools/judge.'
  return
fi
apt_install gdal-bin python3-gdal python3-shapely python3-scipy
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT

# FILE LAYER TOLERANCE [OPTION...]
compare() {
  local arguments=("$1:$2" "$folder/$2.gpkg" --json "${@:4}")
  ogr2ogr -simplify "$3" "$folder/$2.gpkg" "$1" "$2"
  node dist/cli.js check "${arguments[@]}" --limit 0 >"$folder/check.json" || (($? == 1))
  ../shared/tools/judge "${arguments[@]}" >"$folder/judge.json" || (($? == 1))
  node - "$folder" <<'END'
const assert = require('node:assert');
const [check, judge] = ['check', 'judge'].map((name) => require(`${process.argv[2]}/${name}.json`));
const kinds = {
  'junction-dropped': 'junction dropped',
  'border-split': 'shared border split',
  invalid: 'valid geometry made invalid',
  relation: 'intersects/disjoint relation to context changed',
};
console.log(check.faultCounts);
assert(check.faultCount > 0 && Math.abs(check.maxError - judge.maxError) < 1e-6);
for (const [ours, theirs] of Object.entries(kinds)) assert.equal(check.faultCounts[ours], judge.faults[theirs], ours);
END
}

data=../shared/data
compare $data/coverage/massachusetts.gpkg municipalities 500
compare $data/roads/liechtenstein.gpkg roads 20 --context $data/roads/liechtenstein.gpkg:buildings
