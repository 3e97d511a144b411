import js from '@eslint/js';
import svelte from 'eslint-plugin-svelte';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';
import { layers } from './scripts/eslint-layers.js';

export default defineConfig(
  { ignores: ['dist', 'release', 'native-workers/kernels/generated', 'test-results', 'playwright-report'] },
  js.configs.recommended,
  typescript.configs.strict,
  svelte.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      curly: ['error', 'multi-line'],
      eqeqeq: 'error',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
      'no-restricted-properties': [
        'error',
        { object: 'Math', property: 'random', message: 'Draw from a seeded Random.' },
      ],
    },
  },
  { files: ['src-renderer/**', 'test/e2e/**'], languageOptions: { globals: globals.browser } },
  {
    files: ['**/*.svelte', '**/*.svelte.ts'],
    languageOptions: { parserOptions: { parser: typescript.parser } },
  },
  // In AssemblyScript == is the exact comparison, and integer literals have 64 bits.
  { files: ['native-workers/kernels/assembly/**'], rules: { eqeqeq: 'off', 'no-loss-of-precision': 'off' } },
  {
    files: ['{src-shared,src-main,src-renderer,native-workers}/**/*.{ts,svelte}'],
    plugins: { subspace: { rules: { layers } } },
    rules: { 'subspace/layers': 'error' },
  },
);
