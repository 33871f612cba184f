import type { Source } from '../base/source.js';
import type { Heap } from './heap.js';

const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
const encoder = new TextEncoder();

/** Up to this length, a loop over ASCII beats the fixed cost of TextDecoder. */
const SHORT = 12;

/** The text from `start` up to the next NUL. */
export function readUtf8(memory: Uint8Array, start: number): string {
  let text = '';
  for (let at = start; at < start + SHORT; at++) {
    const byte = memory[at] as number;
    if (byte === 0) return text;
    if (byte > 0x7f) break;
    text += String.fromCharCode(byte);
  }
  return decoder.decode(memory.subarray(start, memory.indexOf(0, start)));
}

function writeText(heap: Heap, text: string): { address: number; size: number } {
  // Short text gets room for the worst case. Long text is taken for ASCII until it proves otherwise.
  const room = text.length < 4096 ? text.length * 3 : text.length;
  const first = heap.allocate(room + 1);
  const { read, written } = encoder.encodeInto(text, heap.u8.subarray(first, first + room));
  if (read === text.length) return { address: first, size: written };
  try {
    const rest = encoder.encode(text.slice(read));
    const address = heap.allocate(written + rest.length + 1);
    heap.u8.copyWithin(address, first, first + written).set(rest, address + written);
    return { address, size: written + rest.length };
  } finally {
    heap.c.memory_free(first);
  }
}

function writeBytes(heap: Heap, bytes: Uint8Array): { address: number; size: number } {
  const address = heap.allocate(bytes.length + 1);
  heap.u8.set(bytes, address);
  return { address, size: bytes.length };
}

export function writeUtf8(heap: Heap, content: Source): { address: number; size: number } {
  const block = typeof content === 'string' ? writeText(heap, content) : writeBytes(heap, content);
  heap.u8[block.address + block.size] = 0;
  return block;
}
