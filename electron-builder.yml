# `npm run package` builds the installers for this platform into release/. See docs/desktop.md.
appId: org.tautline.app
productName: Tautline
artifactName: ${productName}-${version}-${os}-${arch}.${ext}
directories:
  output: release
  buildResources: resources
extraMetadata:
  main: dist/desktop.js
files:
  - dist/**
  - '!dist/types/**'
  - resources/**
  - LICENSE
  # It does not run under Electron on Windows.
  - '!**/node_modules/gdal-async/**'
# Workers load WebAssembly and open the sample by path, which an archive does not allow.
asar: false
npmRebuild: false
icon: resources/icon.png
fileAssociations:
  - { ext: tautline, name: Tautline project, mimeType: application/x-tautline, role: Editor, rank: Owner }
  - { ext: gpkg, name: GeoPackage, mimeType: application/geopackage+sqlite3, role: Viewer, rank: Alternate }
  - { ext: shp, name: Shapefile, mimeType: application/vnd.shp, role: Viewer, rank: Alternate }
  - { ext: geojson, name: GeoJSON, mimeType: application/geo+json, role: Viewer, rank: Alternate }
win:
  target: nsis
nsis:
  oneClick: false
  # File associations need it.
  perMachine: true
mac:
  target: dmg
  category: public.app-category.graphics-design
  # Apple silicon runs nothing unsigned. An ad hoc signature needs no certificate, but cannot be hardened.
  identity: '-'
  hardenedRuntime: false
linux:
  target: [AppImage, deb]
  executableName: tautline-app
  category: Science;Geography
  synopsis: Simplify map layers and keep them true
  maintainer: Tautline
