# The format tests again, on the native driver, and the awkward public files where they are at hand.
timeout 600 sh -c 'until [ -e "$0/status" ]; do sleep 1; done' "$NATIVE_GDAL"
[[ $(<"$NATIVE_GDAL/status") == 0 ]] || { tail -n 40 "$NATIVE_GDAL/log"; exit 1; }

native() { NODE_PATH="$NATIVE_GDAL/node_modules" TAUTLINE_GDAL=native "$@"; }

native node dist/cli.js --version | grep gdal-async
native npx vitest run test/io --exclude 'test/io/tracks/**'

if [[ -d ../shared/data/formats ]]; then
  scripts/check-formats.py ../shared/data/formats
else
  echo 'No ../shared/data/formats: the awkward files are not tried.'
fi
rm -rf "$NATIVE_GDAL"
