/* Which of several words was meant by one that is none of them. */
import type { ExpandedName } from './names.js';

/** Longer words are compared only for their case, which keeps the work on each bounded. */
const LONGEST = 64;

const rows = [0, 1, 2].map(() => new Uint8Array(LONGEST + 1)) as [
  Uint8Array,
  Uint8Array,
  Uint8Array,
];

/** The letters added, dropped, changed or swapped between two words, or any number over `most`. */
function slipsBetween(a: string, b: string, most: number): number {
  if (a === b) return 0;
  if (Math.abs(a.length - b.length) > most || Math.max(a.length, b.length) > LONGEST)
    return most + 1;
  let [older, above, row] = rows;
  for (let j = 0; j <= b.length; j++) row[j] = j;
  for (let i = 1; i <= a.length; i++) {
    [older, above, row] = [above, row, older];
    let least = (row[0] = i);
    for (let j = 1; j <= b.length; j++) {
      const isSwap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const slips = Math.min(
        (above[j] as number) + 1,
        (row[j - 1] as number) + 1,
        (above[j - 1] as number) + (a[i - 1] === b[j - 1] ? 0 : 1),
        isSwap ? (older[j - 2] as number) + 1 : LONGEST,
      );
      row[j] = slips;
      least = Math.min(least, slips);
    }
    if (least > most) return least;
  }
  return row[b.length] as number;
}

/** A short word is a few slips away from too many others. */
const slipsAllowed = (length: number): number =>
  length < 3 ? 0 : length < 7 ? 1 : length < 14 ? 2 : 3;

/** A DTD knows no namespaces, so its names come with their prefixes. */
const withoutPrefix = (word: string): string => word.slice(word.indexOf(':') + 1);

/**
 * The candidates that are nearest to `written`, if they are near enough to have been meant, and few
 * enough to be worth naming. Case, and a prefix that only one of the two has, count as no slip.
 */
export function nearest<Candidate>(
  written: string,
  candidates: Iterable<Candidate>,
  wordOf: (candidate: Candidate) => string,
  mostSlips = Infinity,
): Candidate[] {
  const word = written.toLowerCase();
  let best: Candidate[] = [];
  let fewest = mostSlips;
  for (const candidate of candidates) {
    const other = wordOf(candidate).toLowerCase();
    const most = Math.min(fewest, slipsAllowed(Math.max(word.length, other.length)));
    const isTurned = word.length === 2 && other === word.charAt(1) + word.charAt(0);
    const differsInPrefix = withoutPrefix(word) === other || withoutPrefix(other) === word;
    const slips = differsInPrefix || isTurned ? 0 : slipsBetween(word, other, most);
    if (slips > most) continue;
    if (slips < fewest) best = [];
    fewest = slips;
    best.push(candidate);
  }
  return best.length > 3 ? [] : best;
}

/** The same for names. One in the written namespace comes first, and there its prefix counts too. */
export function nearestNames(
  written: ExpandedName & { readonly qualified?: string },
  names: readonly ExpandedName[],
  mostSlips?: number,
): ExpandedName[] {
  const { namespace, localName, qualified = localName } = written;
  const padding = qualified === localName ? '' : '  ';
  const alike = names.filter((each) => each.namespace === namespace);
  const found = nearest(padding + localName, alike, (each) => padding + each.localName, mostSlips);
  return found.length > 0 ? found : nearest(localName, names, (each) => each.localName, mostSlips);
}

/** One number is no misspelling of another. */
export function nearestValues(written: string, values: Iterable<string>): string[] {
  return /\p{L}/u.test(written) ? nearest(written.trim(), values, (value) => value) : [];
}
