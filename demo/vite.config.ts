import { defineConfig } from 'vite';
import { alias } from '../vite.config.js';

export default defineConfig({
  // Relative addresses let the built demo be served from any folder.
  base: './',
  resolve: { alias },
  // With these, the crowd can share memory with its workers. Without them it runs on one thread.
  server: {
    headers: { 'Cross-Origin-Opener-Policy': 'same-origin', 'Cross-Origin-Embedder-Policy': 'require-corp' },
  },
  build: { target: 'es2022', chunkSizeWarningLimit: 2000 },
});
