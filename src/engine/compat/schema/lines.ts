// Carries the lines of a tree's elements over to the tree that is parsed from its text.
import * as C from '../../generated/layout.js';
import type { Heap } from '../../heap.js';

function* elementsOf(heap: Heap, document: number): Generator<number> {
  let element = document;
  while ((element = heap.c.schema_next_element(element)) !== 0) yield element;
}

/** In document order. */
export function linesOf({ heap, address }: { heap: Heap; address: number }): number[] {
  return Array.from(elementsOf(heap, address), (each) => heap.word(each + C.SCHEMA_NODE_LINE));
}

export function restoreLines(heap: Heap, document: number, lines: readonly number[]): void {
  const elements = [...elementsOf(heap, document)];
  // Entities that were references in the first tree have added elements to this one.
  if (elements.length !== lines.length) return;
  for (const [i, element] of elements.entries()) heap.c.schema_set_line(element, lines[i] ?? 0);
}
