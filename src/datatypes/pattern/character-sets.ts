// What one position of a pattern can match. Categories are those of the platform's Unicode.
import { isName } from '../../base/names.js';
import { findBlock } from './blocks.js';

export type CharacterSet =
  /** Code points that the pattern spells out. One character is a range from itself to itself. */
  | { readonly kind: 'range'; readonly from: number; readonly to: number }
  /** An escape such as \d or \p{L}, or the dot. */
  | { readonly kind: 'class'; readonly has: (code: number) => boolean }
  /** In brackets: its parts, or all but them, and in either case without `except`. */
  | {
      readonly kind: 'group';
      readonly parts: readonly CharacterSet[];
      readonly negated: boolean;
      readonly except: CharacterSet | undefined;
    };

/** `variants` are other cases of the character, which count in ranges alone, as XPath's flag i has it. */
export function contains(set: CharacterSet, code: number, variants?: readonly number[]): boolean {
  if (set.kind === 'class') return set.has(code);
  if (set.kind === 'range') {
    const isIn = (each: number): boolean => each >= set.from && each <= set.to;
    return isIn(code) || (variants?.some(isIn) ?? false);
  }
  if (set.parts.some((part) => contains(part, code, variants)) === set.negated) return false;
  return !(set.except && contains(set.except, code, variants));
}

export const single = (code: number): CharacterSet => ({ kind: 'range', from: code, to: code });

export const classOf = (has: (code: number) => boolean): CharacterSet => ({ kind: 'class', has });

export const complement = (set: CharacterSet): CharacterSet =>
  classOf((code) => !contains(set, code));

function matching(source: string): CharacterSet {
  let expression: RegExp | undefined;
  return classOf((code) =>
    (expression ??= new RegExp(source, 'u')).test(String.fromCodePoint(code)),
  );
}

/** The dot. */
export const WILDCARD = classOf((code) => code !== 10 && code !== 13);

/** By the letter after the backslash. Its capital is the complement. */
export const CLASS_ESCAPES: ReadonlyMap<string, CharacterSet> = new Map([
  ['s', classOf((code) => code === 32 || code === 9 || code === 10 || code === 13)],
  ['i', classOf((code) => isName(String.fromCodePoint(code)))],
  ['c', classOf((code) => isName(`_${String.fromCodePoint(code)}`))],
  ['d', matching('\\p{Nd}')],
  ['w', matching('[^\\p{P}\\p{Z}\\p{C}]')],
]);

const CATEGORY = /^(?:L[ultmo]?|M[nce]?|N[dlo]?|P[cdseifo]?|Z[slp]?|S[mcko]?|C[cfon]?)$/;

/** The category or block that `\p{name}` means, if there is one. */
export function findProperty(name: string): CharacterSet | undefined {
  if (CATEGORY.test(name)) return matching(`\\p{${name}}`);
  const ranges = name.startsWith('Is') ? findBlock(name.slice(2)) : undefined;
  return ranges && classOf((code) => ranges.some(([from, to]) => code >= from && code <= to));
}
