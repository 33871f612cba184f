// The functions that XSLT adds to XPath, as far as Schematron's rules use them.
import { joinStrings } from '../functions/strings.js';
import { resolveName } from '../syntax/tokens.js';
import { codeOf, CURRENT_SLOT, INDEPENDENT } from '../compile/code.js';
import { fail, quoted } from '../error.js';
import {
  ALL_ITEMS,
  ATOMS,
  CONTEXT,
  define,
  ITEMS,
  NODE_OR_NONE,
  NUMBER,
  ONE_STRING,
  optional,
  orElse,
  rehearsed,
  required,
  SCOPE,
  type Library,
  type Parameter,
} from '../functions/define.js';
import { baseUriOf, locating, readDocument } from '../functions/documents.js';
import { IN_TREE } from '../functions/nodes.js';
import { constant } from '../functions/sequences.js';
import { inOrder, XNode } from '../nodes/node.js';
import { stringOf } from '../values/convert.js';
import { formatNumber } from './format-number.js';
import type { Key } from './key.js';

/** A name that is spelt out is looked up as it is compiled. */
function keyParameter(keys: ReadonlyMap<string, Key>): Parameter<Key> {
  return {
    read(argument, scope, who) {
      const find = (name: string): Key =>
        keys.get(resolveName(name, scope.namespaces).key) ??
        fail('XTDE1260', `No xsl:key has the name ${quoted(name)}`);
      const known = typeof argument.literal === 'string' ? find(argument.literal) : undefined;
      const read = ONE_STRING.read(argument, scope, who);
      return (focus, context) => known ?? find(read(focus, context));
    },
  };
}

/** `keys` are by `QName.key`. */
export function xsltFunctions(keys: ReadonlyMap<string, Key>): Library {
  return {
    current: constant(
      codeOf({ ...INDEPENDENT, lowestSlot: CURRENT_SLOT }, 'any', (_, { current }) => [
        current ?? fail('XTDE1360', 'There is no current item within a function'),
      ]),
    ),
    key: define(
      'nodes',
      [keyParameter(keys), ITEMS, IN_TREE, CONTEXT],
      (key, values, top, context) => key.find(values, top, context),
    ),
    document: define(
      'nodes',
      [locating(ALL_ITEMS), optional(required(NODE_OR_NONE)), SCOPE, CONTEXT],
      (references, from, { baseUri }, context) =>
        inOrder(
          references.map((each) => {
            const holder = from ?? (each instanceof XNode ? each : undefined);
            return readDocument(
              stringOf(each, context.work),
              holder ? baseUriOf(holder) : baseUri,
              context,
            );
          }),
        ),
    ),
    'generate-id': define('string', [orElse(NODE_OR_NONE)], (node) =>
      node ? `d${node.tree.serial}n${String(node.order).replace('.', 's')}` : '',
    ),
    // As in XPath 3.1. Saxon allows that in any version, and EPUB's rules rely on it.
    'string-join': define(
      'string',
      [ATOMS, optional(ONE_STRING), CONTEXT],
      (parts, separator = '', context) =>
        joinStrings(
          parts.map((each) => stringOf(each, context.work)),
          separator,
          context,
        ),
    ),
    'format-number': rehearsed(
      define('string', [NUMBER, ONE_STRING], formatNumber),
      [1],
      ([, picture = '']) => formatNumber(0, picture),
    ),
  };
}
