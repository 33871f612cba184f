// The functions that take a regular expression.
import type { Work } from '../../base/work.js';
import type { Context } from '../context.js';
import { fail, quoted } from '../error.js';
import { regexOf, type Match, type Regex } from '../regex/regex.js';
import { spendOnText } from '../values/convert.js';
import {
  CONTEXT,
  define,
  ONE_STRING,
  optional,
  rehearsed,
  STRING,
  type Library,
} from './define.js';

/** The text between the matches, and the matches. There is one more of the first. */
function cut(text: string, regex: Regex, work: Work): [string[], Match[]] {
  if (regex.search('', 0, work))
    fail('FORX0003', 'The regular expression matches the empty string');
  const pieces: string[] = [];
  const matches: Match[] = [];
  let at = 0;
  for (let match; (match = regex.search(text, at, work)); at = match[1] as number) {
    work.spend(match.length);
    pieces.push(text.slice(at, match[0]));
    matches.push(match);
  }
  pieces.push(text.slice(at));
  return [pieces, matches];
}

/** Its text, and the numbers of the groups that stand within it. */
function parseReplacement(replacement: string, groups: number): (string | number)[] {
  return Array.from(replacement.matchAll(/\\[\\$]|\$\d+|[^\\$]+|[^]/g), ([part]) => {
    if (part === '\\' || part === '$')
      fail(
        'FORX0004',
        `The replacement ${quoted(replacement)} has a "${part}" that should be written "\\${part}"`,
      );
    if (!part.startsWith('$')) return [part.startsWith('\\') ? part.slice(1) : part];
    let end = part.length;
    while (end > 2 && Number(part.slice(1, end)) > Math.max(groups, 9)) end--;
    const group = Number(part.slice(1, end));
    return [group > groups ? '' : group, part.slice(end)];
  }).flat();
}

function replace(
  text: string,
  source: string,
  replacement: string,
  flags = '',
  { work }: Pick<Context, 'work'>,
): string {
  const regex = regexOf(source, flags, work);
  const parts = parseReplacement(replacement, regex.groups);
  const [pieces, matches] = cut(text, regex, work);
  let result = pieces[0] as string;
  for (const [i, match] of matches.entries()) {
    work.spend(parts.length);
    for (const part of parts)
      result += spendOnText(
        typeof part === 'string' ? part : text.slice(match[2 * part], match[2 * part + 1]),
        work,
      );
    result += pieces[i + 1] as string;
  }
  return result;
}

const FLAGS = optional(ONE_STRING);

export const MATCHING_FUNCTIONS: Library = {
  matches: rehearsed(
    define(
      'boolean',
      [STRING, ONE_STRING, FLAGS, CONTEXT],
      (text, source, flags = '', { work }) =>
        regexOf(source, flags, work).search(text, 0, work) !== undefined,
    ),
    [1, 2],
    ([, source = '', flags = ''], work) => regexOf(source, flags, work),
  ),
  replace: rehearsed(
    define('string', [STRING, ONE_STRING, ONE_STRING, FLAGS, CONTEXT], replace),
    [1, 3],
    ([, source = '', replacement = '', flags], work) =>
      replace('', source, replacement, flags, { work }),
  ),
  tokenize: rehearsed(
    define('any', [STRING, ONE_STRING, FLAGS, CONTEXT], (text, source, flags = '', { work }) => {
      const [pieces] = cut(text, regexOf(source, flags, work), work);
      return text === '' ? undefined : pieces;
    }),
    [1, 2],
    ([, source = '', flags = ''], work) => cut('', regexOf(source, flags, work), work),
  ),
};
