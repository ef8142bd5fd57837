import vue from '@vitejs/plugin-vue';
import { defineConfig } from 'vite';

export default defineConfig({
  root: 'renderer',
  plugins: [vue()],
  logLevel: 'warn',
  // Nothing is inlined, since the content security policy allows no data URLs. The page loads from the same machine.
  build: { outDir: '../dist/renderer', emptyOutDir: true, assetsInlineLimit: 0, chunkSizeWarningLimit: 2000 },
});
