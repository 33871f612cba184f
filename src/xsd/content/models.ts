// The content models of one schema, and of the document itself.
import type { Content, Particle } from '../components.js';
import type { SchemaNames } from '../names.js';
import { startOfAll } from './all.js';
import { startOfAutomaton, StepMemory } from './automaton.js';
import type { ContentState } from './state.js';

/** Where no element may come. */
export const CHILDLESS: ContentState = {
  isFinal: true,
  key: 0,
  step: () => undefined,
  expected: () => [],
};

export class ContentModels {
  /** Before the root, which may be any global element. */
  readonly document: ContentState;
  readonly #memory = new StepMemory();

  constructor(names: SchemaNames) {
    this.document = {
      isFinal: false,
      key: 1,
      step: ({ element }) => element && { state: CHILDLESS, leaf: element },
      expected: () => [...names.all()].flatMap(({ element }) => element ?? []),
    };
  }

  /** For a content that has no `start` yet. */
  startOf(content: Content): ContentState {
    const particle = content.particle as Particle;
    const { term, min } = particle;
    return (content.start =
      term.kind === 'all'
        ? startOfAll(term.particles, min === 0)
        : startOfAutomaton(particle, this.#memory));
  }
}
