import type { Source } from '../base/source.js';
import type { Heap } from './heap.js';

const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
const encoder = new TextEncoder();

type Slice = (this: Uint8Array, start: number, end: number) => string;

/** Node's decoder needs no view of the range, and costs a third of TextDecoder for a short text. */
const { utf8Slice, latin1Slice, ucs2Slice } =
  (globalThis as { Buffer?: { prototype: Partial<Record<string, Slice>> } }).Buffer?.prototype ??
  {};

/** Up to this length, ASCII is quicker to make here. Beyond it, V8 would join pieces as a rope. */
const SHORT = 12;
/** Up to this length, a loop finds the NUL sooner than `indexOf` does. */
const NEAR = 64;

/** A line feed and then spaces or tabs, by length. In most documents, half of all text is such. */
const spaceIndents: (string | undefined)[] = Array.from({ length: NEAR });
const tabIndents: (string | undefined)[] = Array.from({ length: NEAR });

function readIndent(memory: Uint8Array, start: number): string | undefined {
  const filler = memory[start + 1];
  if (filler !== 0x20 && filler !== 0x09) return undefined;
  let end = start + 2;
  while (memory[end] === filler) end++;
  const count = end - start - 1;
  if (memory[end] !== 0 || count >= NEAR) return undefined;
  const known = filler === 0x20 ? spaceIndents : tabIndents;
  return (known[count] ??= decoder.decode(memory.subarray(start, end)));
}

function readShortAscii(memory: Uint8Array, start: number, end: number): string {
  const { fromCharCode } = String;
  const byte = (at: number): number => memory[at] as number;
  let text = '';
  let at = start;
  for (; end - at >= 4; at += 4)
    text += fromCharCode(byte(at), byte(at + 1), byte(at + 2), byte(at + 3));
  if (end - at === 3) return text + fromCharCode(byte(at), byte(at + 1), byte(at + 2));
  if (end - at === 2) return text + fromCharCode(byte(at), byte(at + 1));
  return end === at ? text : text + fromCharCode(byte(at));
}

/** The text from `start` up to the next NUL. */
export function readUtf8(memory: Uint8Array, start: number): string {
  const indent = memory[start] === 0x0a && readIndent(memory, start);
  if (indent) return indent;
  let end = start;
  let bits = 0;
  for (let byte; end - start < NEAR && (byte = memory[end]); end++) bits |= byte;
  if (end - start <= SHORT && bits < 0x80) return readShortAscii(memory, start, end);
  if (end - start === NEAR) end = memory.indexOf(0, end);
  return decodeUtf8(memory, start, end);
}

export function decodeUtf8(memory: Uint8Array, start: number, end: number): string {
  return utf8Slice
    ? utf8Slice.call(memory, start, end)
    : decoder.decode(memory.subarray(start, end));
}

/** Between these sizes it pays to make UTF-16 in C, and the room for that is modest. */
const [LONG, HUGE] = [2 ** 10, 2 ** 22];

/** {@link decodeUtf8} for what may be a long text. It calls into C. */
export function decodeLong(heap: Heap, start: number, size: number): string {
  if (!latin1Slice || !ucs2Slice || size < LONG || size > HUGE)
    return decodeUtf8(heap.u8, start, start + size);
  const units = heap.allocate(2 * size);
  try {
    const count = heap.c.utf16_from_utf8(start, size, units);
    if (count === 0) return decodeUtf8(heap.u8, start, start + size);
    return count === size
      ? latin1Slice.call(heap.u8, start, start + size)
      : ucs2Slice.call(heap.u8, units, units + 2 * count);
  } finally {
    heap.c.memory_free(units);
  }
}

let narrowDecoder: TextDecoder | undefined;

/** One character for each byte, of which only those that are ASCII can be relied on. */
export function decodeLatin1(memory: Uint8Array, start: number, end: number): string {
  return latin1Slice
    ? latin1Slice.call(memory, start, end)
    : (narrowDecoder ??= new TextDecoder('latin1')).decode(memory.subarray(start, end));
}

/** Writes a C string where there is room for the worst case, and returns the address after it. */
export function writeShortText(memory: Uint8Array, start: number, text: string): number {
  let end = start;
  let at = 0;
  if (text.length < NEAR)
    for (let code; at < text.length && (code = text.charCodeAt(at)) < 0x80; at++)
      memory[end++] = code;
  if (at < text.length)
    end = start + encoder.encodeInto(text, memory.subarray(start, start + 3 * text.length)).written;
  memory[end] = 0;
  return end + 1;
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
