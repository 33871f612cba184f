import { copy, remove } from '../../engine/compat/edits.js';
import { Kind, KIND_NAMES } from '../../engine/compat/kinds.js';
import {
  declare,
  findByHref,
  findByPrefix,
  inScope,
  setNamespace,
} from '../../engine/compat/namespaces.js';
import type { BareNamespace, BareNode, BareTree } from '../../engine/compat/tree.js';
import { XMLSaveFlags } from '../shared/flags.js';
import { listMethods } from '../shared/methods.js';
import { save } from '../shared/save.js';
import { asText } from '../shared/text.js';
import type { Document } from './document.js';
import type { Element } from './element.js';
import { flagsOfSaveOptions, type SaveOptions } from './options.js';

/** @internal By kind, the classes that stand for nodes. What has none of its own is an element. */
export type ViewClasses = Partial<Record<number, new (bare: BareNode) => object>>;

/** @internal Each class registers itself, since they need each other. */
export const CLASSES: ViewClasses = {};

/** @internal The class that the API of a node's document has for a kind. */
export function classOf({ viewClasses }: BareTree, kind: number): unknown {
  const classes = viewClasses as ViewClasses;
  return classes[kind] ?? classes[Kind.element];
}

/** @internal The one public object of a node. */
// eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- the caller knows the kind
export function viewOf<T = Node>(bare: BareNode): T {
  return (bare.view ?? new (classOf(bare.tree, bare.kind) as typeof Node)(bare)) as T;
}

/** @internal */
// eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- as above
export function viewOrNull<T = Node>(bare: BareNode | undefined): T | null {
  return bare ? viewOf<T>(bare) : null;
}

/** @internal */
export let bareOf: (node: unknown) => BareNode;
/** @internal Makes a public object stand for another node. */
export let rebind: (node: Node, bare: BareNode) => void;
let declarationOf: (namespace: object) => BareNamespace;

/** A prefix and the namespace that it stands for. */
export class Namespace {
  readonly #bare: BareNamespace;

  /** @internal */
  constructor(bare: BareNamespace) {
    this.#bare = bare;
    bare.view = this;
  }

  static {
    declarationOf = (namespace): BareNamespace => {
      if (#bare in namespace) return namespace.#bare;
      throw new TypeError('The namespace must be a Namespace, or given as strings');
    };
  }

  href(): string {
    return this.#bare.href;
  }

  /** Despite its type, `null` for the default namespace. */
  prefix(): string {
    return this.#bare.prefix as string;
  }
}

/** @internal */
export function namespaceView(bare: BareNamespace): Namespace {
  return (bare.view as Namespace | undefined) ?? new Namespace(bare);
}

/** What every node has. A node keeps its document alive, and stays usable when it is removed. */
export class Node {
  #bare: BareNode;

  /** @internal */
  constructor(bare: BareNode) {
    this.#bare = bare;
    bare.view = this;
  }

  static {
    bareOf = (node): BareNode => {
      if (typeof node === 'object' && node !== null && #bare in node) return node.#bare;
      throw new TypeError('The argument must be a node');
    };
    rebind = (node, bare): void => {
      node.#bare.view = undefined;
      node.#bare = bare;
      bare.view = node;
    };
  }

  doc(): Document {
    return viewOf(this.#bare.tree.document);
  }

  /** The document, for the root and for a node that has no parent. */
  parent(): Element | Document {
    return viewOf(this.#bare.parent ?? this.#bare.tree.document);
  }

  namespace(): Namespace | null;
  /** Takes the node out of its namespace. */
  namespace(none: null): null;
  namespace(newNamespace: Namespace): this;
  /** Uses the declaration in scope that has this prefix or else this name, or declares one. */
  namespace(prefixOrHref: string, hrefInCaseOfPrefix?: string): this;
  namespace(...given: unknown[]): Namespace | this | null {
    const bare = this.#bare;
    const [first, second] = given;
    if (given.length === 0) return bare.namespace ? namespaceView(bare.namespace) : null;
    if (typeof first === 'object') {
      setNamespace(bare, first ? declarationOf(first) : undefined);
      return first && this;
    }
    const name = typeof first === 'string' ? first : null;
    const known = name === null ? undefined : (findByPrefix(bare, name) ?? findByHref(bare, name));
    const [prefix, href] = given.length === 1 ? [null, first] : [name, second];
    setNamespace(bare, known ?? declare(bare, prefix, asText(href)));
    return this;
  }

  /** The namespaces in scope, or with `local` those that the node itself declares. */
  namespaces(local?: boolean): Namespace[] {
    return (local === true ? this.#bare.declarations : inScope(this.#bare)).map(namespaceView);
  }

  prevSibling(): Node | null {
    return viewOrNull(this.#bare.previous);
  }

  nextSibling(): Node | null {
    return viewOrNull(this.#bare.next);
  }

  line(): number {
    return this.#bare.line >>> 0;
  }

  /** Besides these there are `cdata`, `entity_ref`, `dtd`, `xinclude_start` and others. */
  type(): 'comment' | 'element' | 'text' | 'attribute' | 'pi' {
    return KIND_NAMES[this.#bare.kind] as 'element';
  }

  remove(): this {
    remove(this.#bare);
    return this;
  }

  /** An unattached copy. With `false`, an element's has only the name. */
  clone(deep?: boolean): this {
    return viewOf(copy(this.#bare, this.#bare.tree, deep !== false));
  }

  /** It indents only when asked to. */
  toString(format?: boolean | SaveOptions): string {
    const flags = typeof format === 'object' ? flagsOfSaveOptions(format) : 0;
    return save(this.#bare, format === true ? XMLSaveFlags.XML_SAVE_FORMAT : flags);
  }
}

listMethods(Namespace);
listMethods(Node);
