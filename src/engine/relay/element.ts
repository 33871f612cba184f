import type { Element, Name } from '../../grammar/events.js';

export class RelayedElement implements Element {
  constructor(
    readonly name: Name,
    readonly parent: RelayedElement | undefined,
    /** Its number among the siblings of its name, or the whole path of a tree's first element. */
    private readonly step: number | string,
    readonly url: string | undefined,
    readonly line: number,
    readonly column: number,
    readonly declarations: Element['declarations'],
    /** Its address, if it comes from a tree and not from an entity. Otherwise 0. */
    readonly node: number,
  ) {}

  get path(): string {
    let path = '';
    for (let { name, step, parent } = this as RelayedElement; ; { name, step, parent } = parent) {
      if (typeof step === 'string') return step + path;
      path = `/${name.qualified}${step > 1 ? `[${step}]` : ''}${path}`;
      if (!parent) return path;
    }
  }
}
