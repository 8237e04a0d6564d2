# Builds gdal-async against Debian's GDAL while the other steps run. after/20-formats.sh waits for it. It lies outside
# node_modules, so that every other test uses gdal3.js, as a plain install does.
apt_install build-essential libgdal-dev gdal-bin python3-gdal

NATIVE_GDAL=$(mktemp -d)
(
  version=$(node -p 'require("./package.json").peerDependencies["gdal-async"].slice(1)')
  headers=$(node -p 'path.resolve(fs.realpathSync(process.execPath), "../..")')
  cd "$NATIVE_GDAL"
  echo '{"private": true}' >package.json
  status=0
  nice npm install "gdal-async@$version" --build-from-source --shared_gdal --nodedir="$headers" >log 2>&1 || status=$?
  echo "$status" >status.new
  mv status.new status
) &
