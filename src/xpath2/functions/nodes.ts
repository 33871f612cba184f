// The functions on nodes and on names.
import { isNCName, isQName } from '../../base/names.js';
import { XML_NAMESPACE } from '../../base/namespaces.js';
import { collapse, tokensOf } from '../../datatypes/index.js';
import { qNameOf } from '../compile/casts.js';
import { codeOf, focusOf, ON_FOCUS, REACH } from '../compile/code.js';
import type { Context } from '../context.js';
import { fail, quoted } from '../error.js';
import { inOrder, lineage, namespacesInScope, NODE, XNode, type Tree } from '../nodes/node.js';
import { refuseItems } from '../values/convert.js';
import { anyUri, QName, TypedText } from '../values/items.js';
import {
  CONTEXT,
  define,
  mapped,
  NODE_OR_NONE,
  ONE_STRING,
  orElse,
  required,
  STRING,
  STRING_OR_NONE,
  STRINGS,
  typed,
  type Definition,
  type Library,
} from './define.js';

const OWN_NODE = orElse(NODE_OR_NONE);
const ONE_NODE = required(NODE_OR_NONE);
const ELEMENT = mapped(ONE_NODE, (node, _, who) =>
  node.kind === NODE.element ? node : refuseItems(who, 'an element', [node]),
);
const NAME = typed<QName>('QName');

/** A node of which only the tree matters, and which is by default the context node. */
export const IN_TREE = orElse(
  ONE_NODE,
  codeOf({ ...ON_FOCUS, reach: REACH.tree }, 'any', (focus) => {
    const item = focusOf(focus);
    return [item instanceof XNode ? item.tree.root : item];
  }),
);

function isInLanguage(wanted: string, node: XNode, { work }: Context): boolean {
  const ancestors = lineage(node);
  work.spend(ancestors.length);
  const language = ancestors
    .map((each) => each.xmlAttribute('lang'))
    .findLast((each) => each !== undefined);
  return (
    language !== undefined && `${language}-`.toLowerCase().startsWith(`${wanted}-`.toLowerCase())
  );
}

type Attributes = Map<string, XNode[]>;

const identities = new WeakMap<Tree, { ID: Attributes; IDREF: Attributes }>();

/** The attributes that are IDs, and those that refer to IDs, by each ID. */
function identitiesOf(tree: Tree): { ID: Attributes; IDREF: Attributes } {
  let found = identities.get(tree);
  if (found) return found;
  identities.set(tree, (found = { ID: new Map(), IDREF: new Map() }));
  for (const node of tree.nodes) {
    if (node.kind !== NODE.attribute) continue;
    const isXmlId = node.name.localName === 'id' && node.name.namespace === XML_NAMESPACE;
    const type = isXmlId ? 'ID' : tree.declaredType(node);
    if (!type?.startsWith('ID')) continue;
    const index = type === 'ID' ? found.ID : found.IDREF;
    for (const id of type === 'IDREFS' ? tokensOf(node.value) : [collapse(node.value)])
      if (!index.get(id)?.push(node)) index.set(id, [node]);
  }
  return found;
}

function identifier(find: (ids: readonly string[], tree: Tree) => XNode[]): Definition {
  return define('nodes', [STRINGS, IN_TREE, CONTEXT], (ids, { tree }, { work }) => {
    if (tree.root.kind !== NODE.document) fail('FODC0001', 'The node is in no document');
    const found = find(ids, tree);
    work.spend(found.length);
    return inOrder(found);
  });
}

const elementsWithIds = identifier((ids, tree) =>
  ids
    .flatMap(tokensOf)
    .filter(isNCName)
    .flatMap((id) => identitiesOf(tree).ID.get(id)?.[0]?.parent ?? []),
);

function makeQName(namespace: string, text: string): QName {
  if (!isQName(text) || (namespace === '' && text.includes(':')))
    fail(
      'FOCA0002',
      `${quoted(text)} is not a name in ${namespace ? quoted(namespace) : 'no namespace'}`,
    );
  return qNameOf(text, () => namespace, 'FOCA0002');
}

const ncName = (text: string | undefined): TypedText | undefined =>
  text ? new TypedText('NCName', text) : undefined;

export const NODE_FUNCTIONS: Library = {
  name: define('string', [OWN_NODE], (node) => node?.name.qualified ?? ''),
  'local-name': define('string', [OWN_NODE], (node) => node?.name.localName ?? ''),
  'namespace-uri': define('string', [OWN_NODE], (node) => anyUri(node?.name.namespace ?? '')),
  'node-name': define('any', [NODE_OR_NONE], (node) =>
    node?.name.localName
      ? new QName(node.name.namespace, node.name.prefix, node.name.localName)
      : undefined,
  ),
  nilled: define('flag', [NODE_OR_NONE], (node) =>
    node?.kind === NODE.element ? false : undefined,
  ),
  root: define('nodes', [orElse(NODE_OR_NONE, IN_TREE.fallback)], (node) => node?.tree.root),
  lang: define('boolean', [STRING, orElse(ONE_NODE), CONTEXT], isInLanguage),
  id: elementsWithIds,
  'element-with-id': elementsWithIds,
  idref: identifier((ids, tree) =>
    ids.flatMap((id) => identitiesOf(tree).IDREF.get(collapse(id)) ?? []),
  ),
  QName: define('any', [STRING, ONE_STRING], makeQName),
  'resolve-QName': define('any', [STRING_OR_NONE, ELEMENT], (text, element) => {
    const scope = namespacesInScope(element);
    if (text === undefined) return undefined;
    return qNameOf(text, (prefix) => scope.get(prefix) ?? (prefix ? undefined : ''), 'FOCA0002');
  }),
  'prefix-from-QName': define('any', [NAME], (name) => ncName(name?.prefix)),
  'local-name-from-QName': define('any', [NAME], (name) => ncName(name?.localName)),
  'namespace-uri-from-QName': define('any', [NAME], (name) => name && anyUri(name.namespace)),
  'namespace-uri-for-prefix': define('any', [STRING, ELEMENT], (prefix, element) => {
    const namespace = namespacesInScope(element).get(prefix);
    return namespace === undefined ? undefined : anyUri(namespace);
  }),
  'in-scope-prefixes': define('any', [ELEMENT], (element) => [
    ...namespacesInScope(element).keys(),
  ]),
};
