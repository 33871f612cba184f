import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { NODES, project, run, tools } from './support.js';

describe.each(Object.entries(NODES))('Jest 29 on %s', (_, node) => {
  test.each(['node', 'jsdom'])('in the environment %s', async (environment) => {
    const config = {
      testEnvironment: join(tools, `jest-environment-${environment}`),
      testMatch: ['**/jest.cjs'],
      transform: {},
    };
    const { stdout } = await run(project(), [
      ...[node, join(tools, 'jest/bin/jest.js')],
      ...['--json', '--no-watchman', '--config', JSON.stringify(config)],
    ]);
    expect(JSON.parse(stdout)).toMatchObject({ success: true, numPassedTests: 4 });
  });
});
