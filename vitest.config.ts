import { defaultExclude, defineConfig } from 'vitest/config';

// `npm test -- --mode all` adds the slow files, which run the conformance checks on whole plug-ins.
export default defineConfig(({ mode }) => ({
  test: {
    include: ['packages/*/test/**/*.test.ts', 'test/*.test.ts', 'tools/**/*.test.ts'],
    exclude: [...defaultExclude, ...(mode === 'all' ? [] : ['**/*.slow.test.ts'])],
    // Node imports the built packages directly. Transforming them with Vite takes seconds for each test file.
    server: { deps: { external: [/\/packages\/[^/]+\/dist\//] } },
    // Test files share a process, and with it the loaded packages and V8's optimized code.
    // A test must therefore restore any global state that it changes.
    isolate: false,
    setupFiles: ['tools/common/vitest-setup.ts'],
    unstubEnvs: true,
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
  },
}));
