import { expect, test } from 'vitest';
import { parse } from '../../src/index.js';

test('a node keeps its one handle among many, as others are erased and added', () => {
  using doc = parse(`<r>${'<a/>'.repeat(5000)}</r>`);
  const first = doc.root.elements().toArray();
  for (const [i, element] of first.entries()) if (i % 2) element.dispose();
  const added = Array.from({ length: 4000 }, () => doc.root.appendElement('b'));
  const kept = [...first.filter((_, i) => i % 2 === 0), ...added];
  expect(doc.select('/r/*').map((node, i) => node === kept[i])).toEqual(kept.map(() => true));
  expect(first.filter((each) => each.isDisposed)).toHaveLength(2500);
});
