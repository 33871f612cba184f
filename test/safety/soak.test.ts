import { expect, test } from 'vitest';
import { soak } from '../../scripts/bench/safety/soak.js';
import { memoryUsage } from '../../src/index.js';

test('mixed operations, failures included, leave no live bytes behind', () => {
  soak(100);
  const before = memoryUsage().liveBytes;
  soak(1000);
  expect(memoryUsage().liveBytes).toBe(before);
});
