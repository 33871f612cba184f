// The functions on strings, which count code points.
import { findForbiddenCharacter } from '../../base/names.js';
import { collapse } from '../../datatypes/index.js';
import { codeOf, dependingOn, focusOf, ON_FOCUS } from '../compile/code.js';
import type { Context } from '../context.js';
import { fail, quoted } from '../error.js';
import { compareText } from '../values/compare.js';
import { convertTo, numberOf, spendOnText, stringOf } from '../values/convert.js';
import {
  AS_STRING,
  CODEPOINT_COLLATION,
  COLLATION,
  CONTEXT,
  define,
  DOUBLE,
  ITEMS,
  mapped,
  ONE_STRING,
  optional,
  orElse,
  STRING,
  STRING_OR_NONE,
  STRINGS,
  type Definition,
  type Library,
} from './define.js';

const SURROGATE = /[\uD800-\uDFFF]/;

/** What can be indexed by code point. */
const charactersOf = (text: string): string | string[] =>
  SURROGATE.test(text) ? Array.from(text) : text;

const FOCUS_AS_STRING = codeOf(ON_FOCUS, 'string', (focus, { work }) => [
  stringOf(focusOf(focus), work),
]);

/** The indices that `substring` and `subsequence` take, for `slice`. */
export function boundsOf(start: number, length: number | undefined): [number, number] {
  const from = Math.round(start);
  const to = length === undefined ? Infinity : from + Math.round(length);
  return to > from && to > 1 ? [Math.max(from, 1) - 1, to - 1] : [0, 0];
}

function substring(text: string, start: number, length: number | undefined): string {
  const part = charactersOf(text).slice(...boundsOf(start, length));
  return typeof part === 'string' ? part : part.join('');
}

function translate(text: string, from: string, to: string, { work }: Context): string {
  work.spend(text.length + from.length + to.length);
  const replacements = Array.from(to);
  const map = new Map(
    Array.from(from, (each, i) => [each, replacements[i] ?? ''] as const).reverse(),
  );
  let result = '';
  for (const each of text) result += map.get(each) ?? each;
  return result;
}

function characterOf(code: number): string {
  const character = code >= 0 && code <= 0x10ffff ? String.fromCodePoint(code) : '\0';
  if (findForbiddenCharacter(character) >= 0) fail('FOCH0001', `XML has no character ${code}`);
  return character;
}

const INTEGERS = { item: 'integer', least: 0, most: Infinity, text: 'integers' } as const;
const CODE_POINTS = mapped(ITEMS, (items, { work }, who) =>
  convertTo(INTEGERS, items, work, who).map((each) => numberOf(each, work)),
);

function normalizeUnicode(text: string, given = 'NFC'): string {
  const form = collapse(given).toUpperCase();
  if (form === '') return text;
  return /^NFK?[CD]$/.test(form)
    ? text.normalize(form)
    : fail('FOCH0003', `There is no normal form ${quoted(given)}`);
}

function escaping(pattern: RegExp): Definition {
  const escape = (character: string): string =>
    character < '\x80'
      ? `%${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`
      : encodeURIComponent(character.toWellFormed());
  return define('string', [STRING], (text) => text.replace(pattern, escape));
}

const concat: Definition = {
  least: 2,
  most: Infinity,
  callee(args, scope) {
    const parts = args.map((each, i) =>
      AS_STRING.read(each, scope, `Argument ${i + 1} of concat()`),
    );
    return codeOf(dependingOn(args), 'string', (focus, context) => {
      let text = '';
      for (const part of parts) text += part(focus, context);
      return [text];
    });
  },
};

export function joinStrings(
  parts: readonly string[],
  separator: string,
  { work }: Context,
): string {
  work.spend((parts.length * separator.length) / 16);
  return spendOnText(parts.join(separator), work);
}

const TWO_STRINGS = [STRING, STRING, COLLATION] as const;

export const STRING_FUNCTIONS: Library = {
  string: define('string', [orElse(AS_STRING)], (text) => text),
  concat,
  'string-join': define('string', [STRINGS, ONE_STRING, CONTEXT], joinStrings),
  substring: define('string', [STRING, DOUBLE, optional(DOUBLE)], substring),
  'string-length': define('any', [orElse(STRING, FOCUS_AS_STRING)], (text) =>
    BigInt(charactersOf(text).length),
  ),
  'normalize-space': define('string', [orElse(STRING, FOCUS_AS_STRING)], collapse),
  'normalize-unicode': define('string', [STRING, optional(ONE_STRING)], normalizeUnicode),
  'upper-case': define('string', [STRING], (text) => text.toUpperCase()),
  'lower-case': define('string', [STRING], (text) => text.toLowerCase()),
  translate: define('string', [STRING, ONE_STRING, ONE_STRING, CONTEXT], translate),
  contains: define('boolean', TWO_STRINGS, (text, part) => text.includes(part)),
  'starts-with': define('boolean', TWO_STRINGS, (text, part) => text.startsWith(part)),
  'ends-with': define('boolean', TWO_STRINGS, (text, part) => text.endsWith(part)),
  'substring-before': define('string', TWO_STRINGS, (text, part) =>
    text.slice(0, Math.max(0, text.indexOf(part))),
  ),
  'substring-after': define('string', TWO_STRINGS, (text, part) => {
    const at = text.indexOf(part);
    return at < 0 ? '' : text.slice(at + part.length);
  }),
  compare: define('any', [STRING_OR_NONE, STRING_OR_NONE, COLLATION], (a, b) =>
    a === undefined || b === undefined ? undefined : BigInt(Math.sign(compareText(a, b))),
  ),
  'codepoint-equal': define('flag', [STRING_OR_NONE, STRING_OR_NONE], (a, b) =>
    a === undefined || b === undefined ? undefined : a === b,
  ),
  'codepoints-to-string': define('string', [CODE_POINTS], (codes) =>
    codes.map(characterOf).join(''),
  ),
  'string-to-codepoints': define('any', [STRING, CONTEXT], (text, { work }) => {
    work.spend(4 * text.length);
    return Array.from(text, (each) => BigInt(each.codePointAt(0) as number));
  }),
  'encode-for-uri': escaping(/[^\w.~-]/gu),
  'iri-to-uri': escaping(/[^!-~]|[<>"{}|\\^`]/gu),
  'escape-html-uri': escaping(/[^ -~]/gu),
  'default-collation': define('string', [], () => CODEPOINT_COLLATION),
};
