# shellcheck shell=bash
node scripts/build.mjs --stale
node scripts/check-package.mjs
