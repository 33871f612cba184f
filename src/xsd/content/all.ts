// The states of xs:all: which of its elements have come, as the bits of a number.
import type { Work } from '../../base/work.js';
import type { Leaf, Particle } from '../components.js';
import type { SchemaName } from '../names.js';
import { LeafIndex, type ContentState, type Step } from './state.js';

interface AllModel {
  readonly particles: readonly Particle[];
  readonly index: LeafIndex<number>;
  readonly required: bigint;
  readonly isOptional: boolean;
}

const bit = (position: number): bigint => 1n << BigInt(position);

class AllState implements ContentState {
  readonly isFinal: boolean;
  /** The step that was taken last. Documents mostly keep to one order. */
  #name: SchemaName | undefined;
  #step: Step | undefined;

  constructor(
    private readonly model: AllModel,
    private readonly seen: bigint,
  ) {
    this.isFinal = (seen & model.required) === model.required || (seen === 0n && model.isOptional);
  }

  step(name: SchemaName, work: Work): Step | undefined {
    if (name === this.#name) return this.#step;
    const { model, seen } = this;
    const { places, leaves } = model.index.takers(name, work)[0] ?? { places: [], leaves: [] };
    work.spend(places.length * (1 + (model.particles.length >> 6)));
    const at = places.findIndex((position) => !(seen & bit(position)));
    const [position, leaf] = [places[at] ?? 0, leaves[at]];
    this.#name = name;
    return (this.#step = leaf && { state: new AllState(model, seen | bit(position)), leaf });
  }

  get key(): bigint {
    return this.seen;
  }

  expected(): Leaf[] {
    const bits = this.seen.toString(2);
    return this.model.particles.flatMap(({ term }, i) =>
      bits[bits.length - 1 - i] === '1' ? [] : (term as Leaf),
    );
  }
}

/** `particles` are elements that occur at most once. */
export function startOfAll(particles: readonly Particle[], isOptional: boolean): ContentState {
  const index = new LeafIndex<number>();
  for (const [position, { term }] of particles.entries()) index.add(position, term as Leaf);
  const digits = particles.map(({ min }) => min).reverse();
  return new AllState(
    { particles, index, required: BigInt(`0b0${digits.join('')}`), isOptional },
    0n,
  );
}
