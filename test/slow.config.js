import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/{packaging,platforms,faults,cluster}/*.test.js'],
    testTimeout: 900_000,
    hookTimeout: 900_000,
    fileParallelism: false,
    experimental: { viteModuleRunner: false, nodeLoader: false },
  },
});
