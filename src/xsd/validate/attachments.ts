// Base64 can be most of a document. Where only its syntax matters, it is checked a piece at a time.
import { countBase64Digits, type SimpleType } from '../../datatypes/index.js';

/** A message shows no more of a value. */
const SHOWN = 64;

export function isBareBase64({ builtIn, facets }: SimpleType): boolean {
  return builtIn === 'base64Binary' && Object.keys(facets).every((name) => name === 'whiteSpace');
}

/** A short text that is valid wherever `piece` is: its digits are as many, but for whole groups. */
export function abridgeBase64(piece: string): string {
  const count = countBase64Digits(piece);
  if (count <= SHOWN) return piece;
  const digits = piece.trim();
  const head = digits.slice(0, SHOWN);
  const filler = 'A'.repeat((count - countBase64Digits(head) - 1) % 4);
  // Unlike a sum of strings, this does not keep the piece alive.
  return [head, filler, digits.slice(-1)].join('');
}
