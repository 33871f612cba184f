import { XmlError } from '../base/errors.js';
import { addressOf, type NodeHandle } from '../engine/document-owner.js';
import { firstPassing } from '../engine/tree/cursor.js';
import { firstChildOf, hasChildren, lastChildOf } from '../engine/tree/read.js';
import type { XmlElement } from './element.js';
import type { XmlText } from './leaves.js';
import { elementTest, type NameTest } from './naming.js';
import { XmlChildBase } from './node.js';
import {
  checkChild,
  checkChildOf,
  checkIsNotRoot,
  eraseAll,
  keepIf,
  place,
  replaceChild,
} from './placement.js';
import type { XmlChild, XmlParent } from './types.js';
import { TreeView, type NodesView } from './view.js';

/** What inserting `T` returns: a string becomes a text node. */
export type Inserted<T> = T extends string ? XmlText : T;

const asParent = (node: NodeHandle): XmlParent => node as XmlParent;

/** Hands `put` the node that `given` is or stands for. */
function putting<T>(parent: XmlParent, given: T, put: (node: XmlChild) => XmlChild): Inserted<T> {
  addressOf(parent);
  if (typeof given === 'string')
    return keepIf(parent.document.createText(given), put) as Inserted<T>;
  const node = checkChild(given);
  checkIsNotRoot(parent, node);
  return put(node) as Inserted<T>;
}

/**
 * What elements and documents have. Inserting a node of the same document moves it, and inserting
 * one of another copies it. Either way, the call returns the node that is now in the tree. Text
 * nodes are never merged.
 */
export abstract class XmlParentBase extends XmlChildBase {
  /** Its children of every type. */
  get children(): NodesView {
    return new TreeView(this, undefined, false);
  }

  get firstChild(): XmlChild | undefined {
    return firstChildOf(this) as XmlChild | undefined;
  }

  get lastChild(): XmlChild | undefined {
    return lastChildOf(this) as XmlChild | undefined;
  }

  /** Whether it has no children. It takes constant time. */
  get isEmpty(): boolean {
    return !hasChildren(this);
  }

  /** Its child elements, or those of one name. */
  elements(name?: NameTest): NodesView<XmlElement> {
    return new TreeView(this, elementTest(name), false);
  }

  /** The elements at any depth below it, or those of one name. */
  descendants(name?: NameTest): NodesView<XmlElement> {
    return new TreeView(this, elementTest(name), true);
  }

  /**
   * Its first child element of that name. The search starts at the child `from`, if given. A `from`
   * of `undefined`, as `lastChild.next` is, stands for the end of the children, and finds nothing.
   */
  find(name: NameTest, ...from: [from?: XmlChild | undefined]): XmlElement | undefined {
    addressOf(this);
    const test = elementTest(name);
    if (from.length > 0 && from[0] === undefined) return undefined;
    const start = from.length > 0 ? checkChildOf(asParent(this), from[0]) : undefined;
    return firstPassing(this, test, start) as XmlElement | undefined;
  }

  /** Adds a last child. A string becomes a text node. */
  append<T extends XmlChild | string>(node: T): Inserted<T> {
    return this.insert(node, undefined);
  }

  /** Adds a first child. */
  prepend<T extends XmlChild | string>(node: T): Inserted<T> {
    return this.insert(node, this.firstChild);
  }

  /** Adds a child before the child `before`, or last if that is `undefined`. */
  insert<T extends XmlChild | string>(node: T, before: XmlChild | undefined | null): Inserted<T> {
    const parent = asParent(this);
    const next = before === undefined || before === null ? undefined : checkChildOf(parent, before);
    return putting(parent, node, (child) => place(parent, child, next));
  }

  /** Adds a child after the child `after`. */
  insertAfter<T extends XmlChild | string>(node: T, after: XmlChild): Inserted<T> {
    return this.insert(node, checkChildOf(asParent(this), after).next);
  }

  /** Puts `node` in the place of the child `old`, which is erased. */
  replace<T extends XmlChild | string>(old: XmlChild, node: T): Inserted<T> {
    const parent = asParent(this);
    checkIsNotRoot(parent, checkChildOf(parent, old));
    return putting(parent, node, (child) => replaceChild(parent, old, child));
  }

  /** Erases a child, and returns the one that followed it. */
  erase(child: XmlChild): XmlChild | undefined;
  /**
   * Erases the children from `first` up to but not including `end`, and returns `end`. An `end` of
   * `undefined`, as `lastChild.next` is, stands for the end of the children.
   */
  // eslint-disable-next-line @typescript-eslint/unified-signatures -- a missing end is not an undefined one
  erase(first: XmlChild, end: XmlChild | undefined | null): XmlChild | undefined;
  /** Erases the child elements of that name, and returns how many. */
  erase(name: NameTest): number;
  erase(first: unknown, ...rest: unknown[]): XmlChild | number | undefined {
    const isName = typeof first === 'object' && first !== null && !('type' in first);
    if (isName || typeof first === 'string') return this.elements(first).erase();
    const parent = asParent(this);
    const start = checkChildOf(parent, first);
    const given = rest.length === 0 ? start.next : (rest[0] ?? undefined);
    const end = given === undefined ? undefined : checkChildOf(parent, given);
    const range: XmlChild[] = [];
    for (let node: XmlChild | undefined = start; node !== end; node = node.next) {
      if (!node) throw new XmlError('The end of the range comes before its start');
      range.push(node);
    }
    eraseAll(range);
    return end;
  }
}
