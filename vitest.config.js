import { resolve } from 'node:path';
import { defineConfig } from 'vitest/config';
import { swiftShaderEnvironment } from './scripts/find-chromium.ts';
import { V8_FLAGS } from './src-main/jobs/v8-flags.ts';

// The test processes must start with these, since the dynamic loader reads them only once.
Object.assign(process.env, swiftShaderEnvironment());
// Stripping the sources' types is slow, so the result is kept.
process.env.NODE_COMPILE_CACHE ??= resolve('node_modules/.cache/compiled');

/** These are slow or install more, so they have commands of their own. */
const SLOW = 'test/{packaging,platforms,faults,cluster}/**';
/** These replace modules or watch them load, so each needs a process of its own. */
const ALONE = 'test/{host/desktop-shell,released/surface,linalg/loops}.test.js';

export default defineConfig({
  test: {
    // Loading the sources takes longer than most files' tests, so the files share a process.
    projects: [
      {
        extends: true,
        test: { name: 'shared', isolate: false, include: ['test/**/*.test.js'], exclude: [SLOW, ALONE] },
      },
      { extends: true, test: { name: 'alone', include: [ALONE] } },
    ],
    setupFiles: ['test/support/setup.js'],
    execArgv: V8_FLAGS,
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // Node runs the TypeScript sources itself; Vite's module wrappers would slow the inner loops severalfold.
    experimental: { viteModuleRunner: false, nodeLoader: false },
  },
});
