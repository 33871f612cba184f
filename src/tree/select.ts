// Runs an XPath from a node, and gives what it finds as handles.
import { XmlError, XmlXPathError } from '../base/errors.js';
import { addressOf } from '../engine/document-owner.js';
import { evaluateFrom, handlesOf } from '../engine/tree/xpath.js';
import { queryOf, type XPath, type XPathOptions } from '../xpath/xpath.js';
import type { XmlElement } from './element.js';
import type { XmlNamespace, XmlNode, XPathNode } from './types.js';
import { FoundView, type NodesView } from './view.js';

/** The value of an XPath expression. */
export type XPathValue = string | number | boolean | NodesView<XPathNode>;

function namespaceAt(node: XmlNode, prefix: string): string | undefined {
  addressOf(node);
  const holder = node.type === 'element' ? node : (node.parent ?? node);
  const scope = holder.type === 'document' ? holder.elements().first : holder;
  return scope?.type === 'element' ? scope.lookupNamespace(prefix) : undefined;
}

function namespaceNode(name: string, text: string, parent: unknown): XmlNamespace {
  return Object.freeze({ type: 'namespace', name, text, parent: parent as XmlElement });
}

type Options = XPathOptions | undefined;

function valueOf(
  node: XmlNode,
  xpath: string | XPath,
  options: Options,
  wantsFirst: boolean,
): string | number | boolean | XPathNode[] {
  const query = queryOf(xpath, options ?? {}, wantsFirst, (prefix) => namespaceAt(node, prefix));
  addressOf(node);
  if (node.type === 'doctype' || (node.type === 'attribute' && !node.parent))
    throw new XmlError('XPath cannot start from a DOCTYPE or a detached attribute');
  return evaluateFrom(node, query, handlesOf(node.owner, namespaceNode)) as XPathNode[];
}

function nodesOf(
  node: XmlNode,
  xpath: string | XPath,
  options: Options,
  wantsFirst: boolean,
): XPathNode[] {
  const value = valueOf(node, xpath, options, wantsFirst);
  if (typeof value === 'object') return value;
  const reason = `Expected nodes but found a ${typeof value}, which evaluate returns,`;
  throw new XmlXPathError(reason, xpath.toString(), undefined);
}

export function evaluate(node: XmlNode, xpath: string | XPath, options: Options): XPathValue {
  const value = valueOf(node, xpath, options, false);
  return typeof value === 'object' ? new FoundView(node.owner, value) : value;
}

export function select(
  node: XmlNode,
  xpath: string | XPath,
  options: Options,
): NodesView<XPathNode> {
  const nodes = nodesOf(node, xpath, options, false);
  return new FoundView(node.owner, nodes);
}

export function selectOne(
  node: XmlNode,
  xpath: string | XPath,
  options: Options,
): XPathNode | undefined {
  return nodesOf(node, xpath, options, true)[0];
}
