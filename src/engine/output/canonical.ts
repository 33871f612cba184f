import { addressOf, type DocumentOwner, type NodeHandle } from '../document-owner.js';
import * as C from '../generated/layout.js';
import { PLAIN, textOf, withOutput } from './output.js';

const MODES = {
  '1.0': C.CANONICAL_1_0,
  '1.1': C.CANONICAL_1_1,
  exclusive: C.CANONICAL_EXCLUSIVE,
};

export interface CanonicalSettings {
  readonly mode: keyof typeof MODES;
  readonly comments: boolean;
  /** The empty one stands for the default namespace. */
  readonly inclusivePrefixes: readonly string[];
  /** Replaces the `xml:base` of the topmost element. */
  readonly base: string | undefined;
}

export function isCanonicalMode(mode: unknown): mode is CanonicalSettings['mode'] {
  return typeof mode === 'string' && Object.hasOwn(MODES, mode);
}

export function canonicalText(
  owner: DocumentOwner,
  handle: NodeHandle | undefined,
  { mode, comments, inclusivePrefixes, base }: CanonicalSettings,
): string {
  const top = handle ? addressOf(handle) : owner.address;
  const { heap } = owner;
  const list = inclusivePrefixes.map((prefix) => `${prefix} `).join('');
  const write = (out: number): void => {
    heap.withStrings([list, base], (inclusive, newBase) => {
      heap.c.canonical_write(out, top, MODES[mode], Number(comments), inclusive, newBase);
    });
  };
  return withOutput(heap, PLAIN, write, textOf);
}

/** The values of `xml:base` on a node and its ancestors, from the outermost in. */
export function basesOf(handle: NodeHandle): string[] {
  const node = addressOf(handle);
  const { heap } = handle.owner;
  const text = withOutput(heap, PLAIN, (out) => heap.c.canonical_write_bases(out, node), textOf);
  return text.split('\0').slice(0, -1).reverse();
}
