import { Kind } from '../../engine/compat/kinds.js';
import { treeOfArgument, type Document } from '../libxmljs2/document.js';
import { contentOf, ElementNode } from '../libxmljs2/element.js';
import * as later from '../libxmljs2/leaves.js';
import { Node as AnyNode, type ViewClasses } from '../libxmljs2/node.js';
import { callable, type Callable, type Maker } from '../shared/callable.js';
import { listMethods } from '../shared/methods.js';
import { asText, escapeText } from '../shared/text.js';
import type { AttributeBase, ElementBase } from './types.js';

/** Any false value counts as missing, and the document is checked first. */
function required<T>(doc: unknown, value: T, name: string): T {
  treeOfArgument(doc || undefined);
  if (!value) throw new Error(`${name} argument required`);
  return value;
}

class OldElement extends ElementNode {
  addCData(data: string): this {
    return super.cdata(data);
  }
}

class OldText extends later.Text {
  /** The node holds the text in escaped form. */
  constructor(doc: Document, content: string) {
    super(doc, escapeText(contentOf(required(doc, content, 'content')) ?? ''));
  }
}

class OldComment extends later.Comment {
  constructor(doc: Document, content?: string) {
    super(required(doc, doc, 'document'), content);
  }
}

class OldInstruction extends later.ProcessingInstruction {
  constructor(doc: Document, name: string, content?: string) {
    super(doc, asText(required(doc, name, 'name')), contentOf(content));
  }
}

for (const Class of [OldElement, OldText, OldComment, OldInstruction]) listMethods(Class, AnyNode);
// Text that the constructor made has no name.
Object.defineProperty(OldText.prototype, 'name', { value: undefined, enumerable: false });

/** @internal */
export const OLD_CLASSES: ViewClasses = {
  [Kind.element]: OldElement,
  [Kind.attribute]: later.Attribute,
};

/** An element. Every node that no constructor made is of this class, except for attributes. */
export const Element = callable(OldElement, 'Element') as unknown as Maker<
  [doc: Document, name: string, content?: string],
  Element
>;
export interface Element extends ElementBase {
  /** The same as `cdata`. */
  addCData(data: string): this;
}

/** The base of all nodes. */
export const Node = AnyNode as unknown as new () => Node;
export type Node = Element;

export const Attribute = later.Attribute as unknown as new () => Attribute;
export type Attribute = AttributeBase;

export const Text: Callable<typeof OldText> = callable(OldText, 'Text');
export type Text = OldText;

export const Comment: Callable<typeof OldComment> = callable(OldComment, 'Comment');
export type Comment = OldComment;

export const ProcessingInstruction: Callable<typeof OldInstruction> = callable(
  OldInstruction,
  'ProcessingInstruction',
);
export type ProcessingInstruction = OldInstruction;
