// Base64 can be most of a document. Where only its syntax matters, it is checked a piece at a time.
import type { SimpleType } from '../../datatypes/index.js';

/** A message shows no more of a value. */
const SHOWN = 64;
const FOREIGN = 2;

/** By character: 1 for a digit of Base64, and 0 for whitespace. Tests for ranges would mispredict. */
const WEIGHTS = Uint8Array.from({ length: 128 }, (_, code) => {
  const character = String.fromCharCode(code);
  return /[A-Za-z\d+/]/.test(character) ? 1 : /[ \t\n\r]/.test(character) ? 0 : FOREIGN;
});

/** -1 if it holds anything but digits and whitespace. */
function countDigits(text: string): number {
  const weights = WEIGHTS;
  let [count, allWeights, allCodes] = [0, 0, 0];
  for (let at = 0, end = text.length; at < end; at++) {
    const code = text.charCodeAt(at);
    const weight = weights[code & 0x7f] as number;
    count = (count + weight) | 0;
    allWeights |= weight;
    allCodes |= code;
  }
  return allWeights & FOREIGN || allCodes > 0x7f ? -1 : count;
}

export function isBareBase64({ builtIn, facets }: SimpleType): boolean {
  return builtIn === 'base64Binary' && Object.keys(facets).every((name) => name === 'whiteSpace');
}

/** A short text that is valid wherever `piece` is: its digits are as many, but for whole groups. */
export function abridgeBase64(piece: string): string {
  const count = countDigits(piece);
  if (count <= SHOWN) return piece;
  const digits = piece.trim();
  const head = digits.slice(0, SHOWN);
  const filler = 'A'.repeat((count - countDigits(head) - 1) % 4);
  // Unlike a sum of strings, this does not keep the piece alive.
  return [head, filler, digits.slice(-1)].join('');
}
