import { defineConfig } from 'vitest/config';

/** A file named `*.KIND.test.ts` belongs to that project, and any other to `unit`. */
const KINDS = ['package', 'real', 'peers', 'browser', 'runtimes'];
const common = { testTimeout: 120_000, hookTimeout: 300_000, execArgv: ['--expose-gc'] };
const filesOf = (kind) => `test/**/*.${kind}.test.ts`;

export default defineConfig({
  oxc: { target: 'es2022' },
  test: {
    projects: [
      { name: 'unit', include: ['test/**/*.test.ts'], exclude: KINDS.map(filesOf) },
      ...KINDS.map((name) => ({ name, include: [filesOf(name)] })),
      { name: 'firefox', include: ['test/browser/*.test.ts'], env: { XMLWRAP_BROWSER: 'firefox' } },
    ].map((test) => ({ extends: true, test: { ...common, ...test } })),
  },
});
