/*
 * The states of sequences and choices: a position automaton with counters, made on first use.
 *
 * A thread stands at a node that has just had a round, and knows the rounds of the counted nodes
 * around it. A state is all the threads that the children so far allow, so nothing is tried twice.
 * It mostly has one thread without counts, and then remembers its steps.
 */
import type { Work } from '../../base/work.js';
import type { Leaf, Particle } from '../components.js';
import type { SchemaName } from '../names.js';
import { LeafIndex, type ContentState, type Step } from './state.js';
import {
  firstFrom,
  ModelTree,
  resting,
  waysAfter,
  type LeafNode,
  type ModelNode,
  type Way,
} from './tree.js';

interface Move {
  readonly way: Way;
  readonly to: Position;
  readonly leaf: Leaf;
}

interface Thread {
  readonly position: Position;
  readonly counts: readonly number[];
}

type OwnStep = Step & { readonly state: State };

/** The models of one schema remember this many steps and moves, and then begin again. */
const MOST_REMEMBERED = 200_000;

export class StepMemory {
  #maps: Map<unknown, unknown>[] = [];
  #size = 0;

  keep<Key, Value>(map: Map<Key, Value>, key: Key, value: Value, size: number): Value {
    if ((this.#size += size) > MOST_REMEMBERED) {
      for (const each of this.#maps) each.clear();
      this.#maps = [];
      this.#size = size;
    }
    if (map.size === 0) this.#maps.push(map);
    map.set(key, value);
    return value;
  }
}

class Automaton {
  readonly tree: ModelTree;
  readonly index = new LeafIndex<LeafNode>();
  positionCount = 0;
  readonly #positions = new Map<ModelNode, Position>();

  constructor(
    particle: Particle,
    readonly memory: StepMemory,
  ) {
    this.tree = new ModelTree(particle);
    for (const leaf of this.tree.leaves) this.index.add(leaf, leaf.term);
  }

  positionAfter(leaf: ModelNode): Position {
    const node = resting(leaf);
    let position = this.#positions.get(node);
    if (!position) {
      position = new Position(this, waysAfter(node), node.counted, node.endsFrom === 0);
      this.#positions.set(node, position);
    }
    return position;
  }
}

class Position {
  readonly number: number;
  readonly #moves = new Map<SchemaName, readonly Move[]>();
  /** The state of a thread that stands here alone, if it has no counts. */
  readonly state: State | undefined;

  constructor(
    readonly automaton: Automaton,
    readonly ways: readonly Way[],
    readonly counted: readonly ModelNode[],
    readonly isLast: boolean,
  ) {
    this.number = automaton.positionCount++;
    if (counted.length === 0) this.state = new State([{ position: this, counts: [] }], new Map());
  }

  /** Declarations come before wildcards, and so win where a model is ambiguous. */
  moves(name: SchemaName, work: Work): readonly Move[] {
    const known = this.#moves.get(name);
    if (known) return known;
    const { automaton } = this;
    const moves: Move[] = [];
    for (const { places, leaves } of automaton.index.takers(name, work))
      for (const way of this.ways)
        for (let i = firstFrom(places, way.start); ; i++) {
          const node = places[i];
          work.spend(1);
          if (!node || node.start >= way.end) break;
          if (node.beginsFrom <= way.depth)
            moves.push({ way, to: automaton.positionAfter(node), leaf: leaves[i] as Leaf });
        }
    return automaton.memory.keep(this.#moves, name, moves, 1 + moves.length);
  }
}

function mayLeave({ position: { counted }, counts }: Thread, kept: number): boolean {
  for (let i = kept; i < counts.length; i++)
    if ((counts[i] as number) < (counted[i] as ModelNode).min) return false;
  return true;
}

function isOpen(thread: Thread, { kept, repeated }: Way): boolean {
  return mayLeave(thread, kept) && !(repeated && thread.counts[kept - 1] === repeated.max);
}

function moved({ counts: before }: Thread, { way: { kept, repeated }, to }: Move): Thread {
  const counts = to.counted.map((_, i) => (i < kept ? (before[i] as number) : 1));
  // Where there is no greatest count, all from the least on are alike.
  if (repeated && (repeated.max < Infinity || (counts[kept - 1] as number) < repeated.min))
    (counts[kept - 1] as number)++;
  return { position: to, counts };
}

/** Whether all that can follow `other`, at the same position, can follow `thread`. */
function covers({ position: { counted }, counts }: Thread, other: Thread): boolean {
  return counted.every(({ min, max }, i) => {
    const [own, theirs] = [counts[i] as number, other.counts[i] as number];
    return own === theirs || (max === Infinity ? own > theirs : own >= min && own < theirs);
  });
}

function withoutCovered(threads: readonly Thread[], work: Work): Thread[] {
  const byPosition = new Map<Position, Thread[]>();
  for (const thread of threads) {
    const rivals = byPosition.get(thread.position) ?? [];
    work.spend(4 + rivals.length * thread.counts.length);
    if (!rivals.some((each) => covers(each, thread)))
      byPosition.set(thread.position, [...rivals.filter((each) => !covers(thread, each)), thread]);
  }
  return [...byPosition.values()].flat();
}

class State implements ContentState {
  readonly isFinal: boolean;
  /** The step that was taken last, which saves a look-up. */
  #name: SchemaName | undefined;
  #step: Step | undefined;

  constructor(
    private readonly threads: readonly Thread[],
    private readonly steps: Map<SchemaName, OwnStep> | undefined,
  ) {
    this.isFinal = threads.some((each) => each.position.isLast && mayLeave(each, 0));
  }

  step(name: SchemaName, work: Work): Step | undefined {
    if (name === this.#name) return this.#step;
    const { steps } = this;
    if (!steps) return this.#workOut(name, work);
    let step = steps.get(name);
    if (!step) {
      step = this.#workOut(name, work);
      const { memory } = (this.threads[0] as Thread).position.automaton;
      if (step) memory.keep(steps, name, step, step.state.threads.length);
    }
    this.#name = name;
    return (this.#step = step);
  }

  #workOut(name: SchemaName, work: Work): OwnStep | undefined {
    let threads: Thread[] = [];
    let leaf: Leaf | undefined;
    for (const thread of this.threads) {
      const moves = thread.position.moves(name, work);
      work.spend(1 + moves.length * (1 + thread.counts.length));
      for (const move of moves) {
        if (!isOpen(thread, move.way)) continue;
        threads.push(moved(thread, move));
        if (!leaf || (leaf.kind === 'wildcard' && move.leaf.kind === 'element')) leaf = move.leaf;
      }
    }
    if (!leaf) return undefined;
    if (threads.length > 1) threads = withoutCovered(threads, work);
    const shared = threads.length === 1 ? threads[0]?.position.state : undefined;
    return { state: shared ?? new State(threads, undefined), leaf };
  }

  get key(): string {
    return this.threads
      .map(({ position, counts }) => [position.number, ...counts].join())
      .join(' ');
  }

  expected(): Leaf[] {
    return this.threads.flatMap((thread) => {
      const { ways, automaton } = thread.position;
      return ways
        .filter((way) => isOpen(thread, way))
        .flatMap(({ start, end, depth }) =>
          automaton.tree.leaves
            .slice(start, end)
            .flatMap((node) => (node.beginsFrom <= depth ? node.term : [])),
        );
    });
  }
}

export function startOfAutomaton(particle: Particle, memory: StepMemory): ContentState {
  const automaton = new Automaton(particle, memory);
  const { firstWay, root } = automaton.tree;
  return new Position(automaton, [firstWay], [], root.min === 0).state as State;
}
