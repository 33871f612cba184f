import { XmlError } from '../base/errors.js';
import { NodeHandle } from '../engine/document-owner.js';
import type { XmlElement } from '../tree/element.js';
import type { XmlNode } from '../tree/types.js';
import type { Stack } from './stack.js';
import type { XmlWriter } from './writer.js';

function bind(writer: XmlWriter, stack: Stack, prefix: string, uri: string): void {
  if (stack.scope.lookup(prefix) !== uri) writer.namespace(prefix, uri);
}

function openElement(writer: XmlWriter, stack: Stack, element: XmlElement, isTop: boolean): void {
  writer.pushElement(element.name, element.namespaceUri ?? '');
  // Text and values may use prefixes too, as xsi:type does, so all that are in scope come along.
  for (const [prefix, uri] of isTop ? element.namespacesInScope : element.namespaceDeclarations)
    bind(writer, stack, prefix, uri);
  for (const [name, value] of element.attributes) writer.attribute(name, value);
  if (stack.indent !== '' && element.children.find((child) => child.isText)) writer.text('');
}

/** Writes all of a node but its children and its end. */
function open(writer: XmlWriter, stack: Stack, node: XmlNode, isTop: boolean): void {
  switch (node.type) {
    case 'element':
      openElement(writer, stack, node, isTop);
      break;
    case 'text':
    case 'cdata':
    case 'comment':
      writer[node.type](node.text);
      break;
    case 'processing-instruction':
      writer.processingInstruction(node.name, node.text);
      break;
    case 'attribute':
      if (node.prefix !== undefined) bind(writer, stack, node.prefix, node.namespaceUri ?? '');
      writer.attribute(node.name, node.text);
      break;
    case 'doctype':
      if (node.hasInternalSubset) stack.markup('doctype', node.toString().trimEnd());
      else writer.doctype(node.name, node);
      break;
    case 'entity-reference':
      throw new XmlError(
        `Cannot write the reference &${node.name}; apart from its DTD: parse with a resolver, and without keepEntityReferences`,
      );
  }
}

/** @internal It walks without recursion, since a tree may be of any depth. */
export function writeNode(writer: XmlWriter, stack: Stack, top: XmlNode): void {
  if (!(top instanceof NodeHandle)) throw new TypeError('The node must be a node of a document');
  for (let node: XmlNode = top; ;) {
    open(writer, stack, node, node === top);
    let next: XmlNode | undefined = 'firstChild' in node ? node.firstChild : undefined;
    while (!next) {
      if (node.type === 'element') writer.pop();
      if (node === top) return;
      next = 'next' in node ? node.next : undefined;
      if (!next) node = node.parent as XmlNode;
    }
    node = next;
  }
}
