// Runs an XPath from a node, and gives what it finds as handles.
import { XmlError } from '../base/errors.js';
import { addressOf } from '../engine/document-owner.js';
import { evaluateFrom, XmlXPathError } from '../engine/tree/xpath.js';
import { addInherited, queryOf, type XPath, type XPathOptions } from '../xpath/xpath.js';
import type { XmlElement } from './element.js';
import type { XmlNamespace, XmlNode, XPathNode } from './types.js';
import { FoundView, type NodesView } from './view.js';

/** The value of an XPath expression. */
export type XPathValue = string | number | boolean | NodesView<XPathNode>;

function namespaceAt(node: XmlNode, prefix: string): string | undefined {
  const holder = node.type === 'element' ? node : (node.parent ?? node);
  const scope = holder.type === 'document' ? holder.elements().first : holder;
  return scope?.type === 'element' ? scope.lookupNamespace(prefix) : undefined;
}

function namespaceNode(name: string, text: string, parent: unknown): XmlNamespace {
  return Object.freeze({ type: 'namespace', name, text, parent: parent as XmlElement });
}

export function evaluate(node: XmlNode, xpath: string | XPath, options?: XPathOptions): XPathValue {
  // The options may be getters that run any code, so they are all read before the tree is.
  const query = queryOf(xpath, options);
  addressOf(node);
  if (node.type === 'doctype' || (node.type === 'attribute' && !node.parent))
    throw new XmlError('XPath cannot start from a DOCTYPE or a detached attribute');
  const { namespaces, expression } = query;
  if (expression.includes(':'))
    addInherited(namespaces, expression, (prefix) => namespaceAt(node, prefix));
  const value = evaluateFrom(node, query, namespaceNode);
  return typeof value === 'object' ? new FoundView(node.owner, value as XPathNode[]) : value;
}

export function select(
  node: XmlNode,
  xpath: string | XPath,
  options?: XPathOptions,
): NodesView<XPathNode> {
  const value = evaluate(node, xpath, options);
  if (typeof value === 'object') return value;
  const reason = `Expected nodes but found a ${typeof value}, which evaluate returns,`;
  throw new XmlXPathError(reason, xpath.toString(), undefined);
}
