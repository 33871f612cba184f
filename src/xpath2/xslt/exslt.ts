// The functions of EXSLT that the query binding exslt offers, by namespace.
import type { Context, Scope } from '../context.js';
import {
  ALL_ITEMS,
  CONTEXT,
  define,
  DOUBLE,
  ITEMS,
  NODES,
  optional,
  rehearsed,
  SCOPE,
  STRING,
  type Definition,
  type Library,
} from '../functions/define.js';
import { TreeBuilder } from '../nodes/builder.js';
import { compareOrder, loneText, XNode } from '../nodes/node.js';
import { regexOf } from '../regex/regex.js';
import { numberOf, stringOf, textOf } from '../values/convert.js';

type Choose = (a: number, b: number) => number;

const extreme = (nodes: readonly XNode[], pick: Choose, { work }: Context): number =>
  nodes.length === 0 ? NaN : nodes.map((each) => numberOf(each, work)).reduce((a, b) => pick(a, b));

const extremeValue = (pick: Choose): Definition =>
  define('any', [NODES, CONTEXT], (nodes, context) => extreme(nodes, pick, context));

const extremeNodes = (pick: Choose): Definition =>
  define('any', [NODES, CONTEXT], (nodes, context) => {
    const best = extreme(nodes, pick, context);
    return nodes.filter((each) => numberOf(each, context.work) === best);
  });

function among(nodes: readonly XNode[], others: readonly XNode[], isWanted: boolean): XNode[] {
  const set = new Set(others);
  return nodes.filter((each) => set.has(each) === isWanted);
}

/** The nodes on one side of the first of the others. */
const beside = (side: 1 | -1): Definition =>
  define('any', [NODES, NODES], (nodes, [mark]) => {
    if (!mark) return nodes;
    return nodes.includes(mark) ? nodes.filter((each) => compareOrder(each, mark) * side > 0) : [];
  });

function tokenElements(tokens: readonly string[], { program }: Scope, { work }: Context): XNode[] {
  work.spend(16 * tokens.length);
  const builder = new TreeBuilder(program.names, undefined);
  const name = builder.name('', '', 'token', false);
  for (const token of tokens.filter(Boolean)) {
    builder.start(name, undefined);
    builder.text(token);
    builder.end();
  }
  return builder.finish().children;
}

function splitAtAny(text: string, delimiters: string): string[] {
  const marks = new Set(delimiters);
  const characters = Array.from(text);
  return marks.size === 0
    ? characters
    : characters
        .map((each) => (marks.has(each) ? '\0' : each))
        .join('')
        .split('\0');
}

export const EXSLT = new Map<string, Library>(
  Object.entries<Library>({
    'http://exslt.org/common': {
      'node-set': define('any', [ALL_ITEMS, CONTEXT], (items, { work }) =>
        items.map((each) => (each instanceof XNode ? each : loneText(stringOf(each, work, true)))),
      ),
      'object-type': define('string', [ITEMS], ([first]) => {
        if (first === undefined || first instanceof XNode) return 'node-set';
        return typeof first === 'string' || typeof first === 'boolean' ? typeof first : 'number';
      }),
    },
    'http://exslt.org/math': {
      min: extremeValue(Math.min),
      max: extremeValue(Math.max),
      lowest: extremeNodes(Math.min),
      highest: extremeNodes(Math.max),
      abs: define('any', [DOUBLE], Math.abs),
      sqrt: define('any', [DOUBLE], Math.sqrt),
      power: define('any', [DOUBLE, DOUBLE], Math.pow),
    },
    'http://exslt.org/sets': {
      difference: define('any', [NODES, NODES], (a, b) => among(a, b, false)),
      intersection: define('any', [NODES, NODES], (a, b) => among(a, b, true)),
      'has-same-node': define('boolean', [NODES, NODES], (a, b) => among(a, b, true).length > 0),
      distinct: define('any', [NODES, CONTEXT], (nodes, { work }) => {
        const seen = new Set<string>();
        return nodes.filter((each) => seen.size < seen.add(textOf(each, work)).size);
      }),
      leading: beside(-1),
      trailing: beside(1),
    },
    'http://exslt.org/strings': {
      concat: define('string', [NODES, CONTEXT], (nodes, { work }) =>
        nodes.map((each) => textOf(each, work)).join(''),
      ),
      tokenize: define(
        'nodes',
        [STRING, optional(STRING), SCOPE, CONTEXT],
        (text, delimiters = ' \t\n\r', ...rest) =>
          tokenElements(splitAtAny(text, delimiters), ...rest),
      ),
      split: define(
        'nodes',
        [STRING, optional(STRING), SCOPE, CONTEXT],
        (text, mark = ' ', ...rest) =>
          tokenElements(mark === '' ? Array.from(text) : text.split(mark), ...rest),
      ),
    },
    'http://exslt.org/regular-expressions': {
      test: rehearsed(
        define(
          'boolean',
          [STRING, STRING, optional(STRING), CONTEXT],
          (text, source, flags = '', { work }) =>
            regexOf(source, flags.replace('g', ''), work).search(text, 0, work) !== undefined,
        ),
        [1, 2],
        ([, source = '', flags = ''], work) => regexOf(source, flags.replace('g', ''), work),
      ),
    },
  }),
);
