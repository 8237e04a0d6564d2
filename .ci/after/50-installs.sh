node scripts/try-installs.mjs
