/* The pieces that messages are made of. */

const MOST_LISTED = 8;

const ESCAPES: Readonly<Record<string, string>> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

/** In quotes, on one line, and cut if it is long. */
export function quote(text: string, longest = 200): string {
  const shown =
    text.length > longest ? `${text.slice(0, longest).replace(/[\ud800-\udbff]$/, '')}…` : text;
  const escape = (character: string): string =>
    ESCAPES[character] ?? `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return `"${shown.replace(/[\p{Cc}\u2028\u2029]/gu, escape)}"`;
}

/** A document's value, which may be of any length. */
export const quoteValue = (value: string): string => quote(value, 60);

export const isCut = (items: readonly unknown[]): boolean => items.length > MOST_LISTED + 1;

/** `a, b or c`. A long list is cut, with a count of the rest. */
export function series<Item>(
  items: readonly Item[],
  conjunction: 'or' | 'and',
  write: (item: Item) => string,
): string {
  const shown = (isCut(items) ? items.slice(0, MOST_LISTED) : items).map((item) => write(item));
  const rest = items.length - shown.length;
  const last = rest > 0 ? `${rest} others` : (shown.pop() ?? '');
  return shown.length > 0 ? `${shown.join(', ')} ${conjunction} ${last}` : last;
}

export const either = (words: readonly string[]): string => series(words, 'or', quote);

export const counted = (count: number | string, noun: string): string =>
  `${count} ${noun}${String(count) === '1' ? '' : 's'}`;
