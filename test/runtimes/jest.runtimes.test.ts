import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { NODES, project, run, tools } from './support.js';

describe.each(Object.entries(NODES))('Jest 29 on %s', (_, node) => {
  test.each(['node', 'jsdom'])('in the environment %s', async (environment) => {
    const config = {
      testEnvironment: join(tools, `jest-environment-${environment}`),
      testMatch: ['**/jest.cjs'],
      transform: {},
      moduleNameMapper: { '^mock-fs$': join(tools, 'mock-fs') },
    };
    const { stdout } = await run(project(), [
      ...[node, join(tools, 'jest/bin/jest.js')],
      ...['--json', '--no-watchman', '--config', JSON.stringify(config)],
    ]);
    expect(JSON.parse(stdout)).toMatchObject({ success: true, numPassedTests: 6 });
  });
});

test.each(Object.entries(NODES))('mock-fs without Jest on %s', async (_, node) => {
  const program = `
    const { parse } = require('xmlwrap');
    require(${JSON.stringify(join(tools, 'mock-fs'))})({ 'a.xml': '<a><b/></a>' });
    console.log(parse(require('node:fs').readFileSync('a.xml')).evaluate('count(//*)'));`;
  expect((await run(project(), [node, '-e', program])).stdout.trim()).toBe('2');
});
