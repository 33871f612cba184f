// How far the children of an element have come in its content model.
import type { Work } from '../../base/work.js';
import type { ElementDeclaration, Leaf } from '../components.js';
import type { SchemaName } from '../names.js';
import { admits, type Wildcard } from '../wildcard.js';

export interface Step {
  readonly state: ContentState;
  /** What has taken the element. For a substitution group it is the member. */
  readonly leaf: ElementDeclaration | Wildcard;
}

/** A state never changes, so that another child can be tried from it. */
export interface ContentState {
  /** The element may end here. */
  readonly isFinal: boolean;
  step(name: SchemaName, work: Work): Step | undefined;
  /** Equal for equal states of one model. */
  readonly key: unknown;
  /** All that could come next. */
  expected(): Leaf[];
}

/** Places in a content model, in order, and what takes a name at each. */
export interface Takers<Place> {
  readonly places: Place[];
  readonly leaves: Leaf[];
}

export class LeafIndex<Place> {
  readonly #byName = new Map<SchemaName, Takers<Place>>();
  readonly #wildcards: [Place, Wildcard][] = [];

  add(place: Place, leaf: Leaf): void {
    if (leaf.kind === 'wildcard') this.#wildcards.push([place, leaf]);
    else
      for (const member of leaf.substitutes) {
        const known = this.#byName.get(member.name);
        known?.places.push(place);
        known?.leaves.push(member);
        if (!known) this.#byName.set(member.name, { places: [place], leaves: [member] });
      }
  }

  /** The declarations of that name, and then the wildcards that admit it. */
  takers(name: SchemaName, work: Work): Takers<Place>[] {
    work.spend(this.#wildcards.length);
    const open = this.#wildcards.filter(([, each]) => admits(each, name.namespace));
    return [
      this.#byName.get(name),
      open[0] && { places: open.map(([place]) => place), leaves: open.map(([, each]) => each) },
    ].filter((each) => each !== undefined);
  }
}
