// A diagnostic stands where the parser was: at the end of a tag. This finds what it is about.
import type { Diagnostic } from './diagnostic.js';

/** Offsets in a text, of the first character and of the one after the last. */
export type Span = readonly [from: number, to: number];

export type Underlined = {
  readonly [Key in 'column' | 'path' | 'subject']?: Diagnostic[Key] | undefined;
};

/** How much text before and after a place is worth giving to `underline`. */
export const REACH = { before: 8000, after: 2000 } as const;

const NAME = /[^\s<>/=!?"'&;]+/y;
const ATTRIBUTE = /\s+([^\s<>/="']+)\s*=\s*("[^"]*"|'[^']*')/dy;
const MARKUP =
  /<!--.*?(?:-->|$)|<\?.*?(?:\?>|$)|<(\/?)([^\s<>/!]+)(?:"[^"]*"|'[^']*'|[^>])*(?:>|$)/g;

function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

function nameAt(text: string, at: number): Span | undefined {
  return matchAt(NAME, text, at) ? [at, NAME.lastIndex] : undefined;
}

/** The first line of a stretch of text, without the whitespace around it. */
function trimmed(text: string, from: number, to: number): Span | undefined {
  const match = /\S(?:[^\n]*\S)?/.exec(text.slice(from, to));
  return match ? [from + match.index, from + match.index + match[0].length] : undefined;
}

function inStartTag(text: string, at: number, { subject }: Underlined): Span | undefined {
  const name = nameAt(text, text.lastIndexOf('<', at) + 1);
  if (!name || text[name[0] - 1] !== '<') return undefined;
  let span = name;
  let end = name[1];
  for (let match; (match = matchAt(ATTRIBUTE, text, end)); end += match[0].length) {
    if (match[1] !== subject?.attribute) continue;
    const [from, to] = match.indices?.[subject?.part === 'value' ? 2 : 1] ?? name;
    const isQuoted = subject?.part === 'value' && to - from > 2;
    span = isQuoted ? [from + 1, to - 1] : [from, to];
  }
  // An element that an entity holds has the place of the reference, and is not this one.
  if (at < name[1] || text.slice(end, at).trim() !== '') return undefined;
  if (subject?.part !== 'value' || subject.attribute !== undefined || text[at] !== '>') return span;
  const next = text.indexOf('<', at);
  return trimmed(text, at + 1, next < 0 ? text.length : next) ?? name;
}

/** The first text on the line from `at` that may stand directly in the last element of `path`. */
function strayText(text: string, at: number, path = ''): Span | undefined {
  const parent = /([^/[]*)(?:\[\d+\])?$/.exec(path.slice(path.lastIndexOf('/')))?.[1];
  const line = text.slice(at).split('\n', 1)[0] ?? '';
  const open: string[] = [];
  let candidate: Span | undefined;
  let from = 0;
  for (const match of [...line.matchAll(MARKUP), undefined]) {
    const run = trimmed(text, at + from, at + (match?.index ?? line.length));
    if (run && open.at(-1) === parent) return run;
    if (open.length === 0) candidate ??= run;
    if (!match) break;
    const [tag, slash, name] = match;
    from = match.index + tag.length;
    if (name === undefined || tag.endsWith('/>')) continue;
    if (!slash) open.push(name);
    else if (open.pop() !== undefined) continue;
    else if (name !== parent) candidate = undefined;
    else if (candidate) break;
  }
  return candidate;
}

/**
 * The name or value at fault, in a text whose line ends are line feeds. `at` is the offset of the
 * diagnostic's column, or without one of its line.
 */
export function underline(text: string, at: number, diagnostic: Underlined): Span | undefined {
  const { column, path, subject } = diagnostic;
  if (subject?.part === 'text' && column === undefined) return strayText(text, at, path);
  if (column === undefined || (path === undefined && subject === undefined)) return undefined;
  const isOfParser = path === undefined;
  if (isOfParser && text[at - 1] === ';') return nameAt(text, text.lastIndexOf('&', at - 1) + 1);
  const tag = text.lastIndexOf('<', at - 1);
  if (isOfParser && text[tag + 1] === '/') return nameAt(text, tag + 2);
  return inStartTag(text, at, diagnostic);
}
