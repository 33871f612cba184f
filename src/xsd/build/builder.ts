// What the builders of all components share. Each part is built once, when it is first needed.
import { XmlLimitError } from '../../base/errors.js';
import type { Work } from '../../base/work.js';
import type { SimpleType, ValueContext } from '../../datatypes/index.js';
import { tokensOf } from '../../datatypes/index.js';
import { DERIVATIONS } from '../components.js';
import type { Faults, Part } from '../documents/part.js';
import type { SchemaName, SchemaNames } from '../names.js';
import type { Definitions, Target } from './definitions.js';

/** Building and checking recurse on nested definitions, and this many fit on every engine's stack. */
const MOST_NESTED = 500;
const UNDER_WAY = Symbol('under way');

export function checkNesting(depth: number, { element }: Part): void {
  if (depth <= MOST_NESTED) return;
  const message = `The schema's groups or types nest more than ${MOST_NESTED} deep, which is the limit`;
  throw new XmlLimitError(message, {
    at: { line: element.line ?? 1, ...(element.url && { url: element.url }) },
  });
}

export class Builder {
  /** `final` of the simple types that have one, and how deep each nests its lists and unions. */
  readonly finals = new Map<SimpleType, number>();
  readonly heights = new Map<SimpleType, number>();
  /** The rest of the building, which waits so that types and elements can refer to each other. */
  readonly later: (() => void)[] = [];
  /** The checks that need every component whole. */
  readonly checks: (() => void)[] = [];
  #depth = 0;

  constructor(
    readonly names: SchemaNames,
    readonly definitions: Definitions,
    readonly faults: Faults,
    readonly work: Work,
  ) {}

  /** The component of `part`. `undefined` if it is needed for its own making, which is `code`. */
  once<Component>(
    part: Part,
    code: number,
    make: (builder: Builder, part: Part) => Component,
  ): Component | undefined {
    if (part.component === UNDER_WAY) {
      this.faults.error(code, `${part.title} is defined by means of itself`, part);
      return undefined;
    }
    if (part.component === undefined) {
      checkNesting(++this.#depth, part);
      part.component = UNDER_WAY;
      part.component = make(this, part);
      this.#depth--;
    }
    return part.component as Component;
  }

  /** What an attribute of `part` refers to. Only in what may not occur can that be nothing. */
  find(part: Part, attribute: string, space: string): Target | undefined {
    return this.definitions.find(part, space, part.values[attribute]);
  }

  /** That of an element or an attribute that `part` declares. */
  nameOf(part: Part): SchemaName {
    const { document, values, tag } = part;
    const form = values.form ?? document.root.values[`${tag}FormDefault`];
    const namespace = part.isGlobal || form === 'qualified' ? document.namespace : '';
    return this.names.intern(namespace, values.name as string);
  }

  contextOf({ element: { namespaces } }: Part): ValueContext {
    const hasNotation = this.definitions.hasNotation.bind(this.definitions);
    return { namespaces, hasNotation, work: this.work };
  }
}

/** The bits of `block` or `final`, by `part` or else by its file. */
export function derivationsOf({ values, document }: Part, attribute: 'block' | 'final'): number {
  const list = values[attribute] ?? document.root.values[`${attribute}Default`];
  if (list === '#all') return -1;
  return list ? tokensOf(list).reduce((bits, word) => bits | DERIVATIONS[word as 'list'], 0) : 0;
}
