import react from '@vitejs/plugin-react';
import { defineConfig } from 'vite';

export default defineConfig({
  root: import.meta.dirname,
  base: './',
  plugins: [react()],
  worker: { format: 'es' },
  build: {
    outDir: '../dist/renderer',
    emptyOutDir: true,
    // The content security policy allows no fonts from data: URLs.
    assetsInlineLimit: 0,
    // The page is read from the local disk, where one large script costs nothing.
    chunkSizeWarningLimit: 2000,
    license: { fileName: 'licenses.md' },
  },
});
