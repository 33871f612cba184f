// Compiles a regular expression to the instructions that regex.ts runs.
import { contains, type CharacterSet } from '../../datatypes/index.js';
import type { RegexNode } from './parse.js';

export const OP = {
  /** One character of `set`. */
  set: 0,
  /** Goes on at `a`, and if that fails at `b`. */
  split: 1,
  jump: 2,
  /** Notes the position in the register `a`. */
  save: 3,
  /** Goes to `b` if the position is still that of the register `a`, which ends an empty loop. */
  progress: 4,
  /** Sets the register `a` to 0. */
  reset: 5,
  /** Adds 1 to the register `a`. */
  count: 6,
  /** Goes to `b` if the register `a` is below `limit`. */
  below: 7,
  start: 8,
  end: 9,
  /** What the group `a` has matched. */
  reference: 10,
  accept: 11,
} as const;

/** The other cases of a character. */
export function variantsOf(code: number): number[] {
  const text = String.fromCodePoint(code);
  const [lower, upper] = [text.toLowerCase(), text.toUpperCase()];
  return [lower, upper, lower.toUpperCase(), upper.toLowerCase()]
    .filter((each) => Array.from(each).length === 1)
    .map((each) => each.codePointAt(0) as number)
    .flatMap((each) => [each, ...(UNREACHED.get(each) ?? [])]);
}

/** The signs Kelvin, Ohm and Angstrom, and the long s, which no change of case leads to. */
const UNREACHED = new Map([
  [0x6b, [0x212a]],
  [0x3c9, [0x2126]],
  [0xe5, [0x212b]],
  [0x73, [0x17f]],
]);

/** A set, which remembers its verdicts on Latin-1. */
export class Characters {
  readonly #known = new Int8Array(256);

  constructor(
    private readonly set: CharacterSet,
    private readonly ignoresCase: boolean,
  ) {}

  has(code: number): boolean {
    const known = this.#known[code];
    if (known) return known > 0;
    const isIn = contains(this.set, code, this.ignoresCase ? variantsOf(code) : undefined);
    if (code < this.#known.length) this.#known[code] = isIn ? 1 : -1;
    return isIn;
  }
}

export interface Instruction {
  readonly op: (typeof OP)[keyof typeof OP];
  a: number;
  b: number;
  readonly limit: number;
  readonly set: Characters | undefined;
}

/** A count is written out while that takes no more instructions than this. */
const MOST_UNROLLED = 256;

function sizeOf(node: RegexNode): number {
  if ('items' in node) return node.items.reduce((sum, each) => sum + sizeOf(each), 1);
  if (!('item' in node)) return 1;
  const copies = 'min' in node ? (node.max === Infinity ? node.min + 1 : node.max) : 1;
  return 2 + Math.min(MOST_UNROLLED, copies) * sizeOf(node.item);
}

export class RegexProgram {
  readonly instructions: Instruction[] = [];
  /** The first are the start and the end of each group, with the whole match as the group 0. */
  registers: number;
  /** Whether what can match from a place depends on more than the instruction and the position. */
  hasMemory = false;
  readonly #sets = new Map<CharacterSet, Characters>();

  constructor(
    tree: RegexNode,
    groups: number,
    private readonly ignoresCase: boolean,
  ) {
    this.registers = 2 * (groups + 1);
    this.#node({ kind: 'capture', group: 0, item: tree });
    this.#emit(OP.accept);
  }

  get #here(): number {
    return this.instructions.length;
  }

  #emit(op: Instruction['op'], a = 0, limit = 0, set?: Characters): Instruction {
    const instruction = { op, a, b: 0, limit, set };
    this.instructions.push(instruction);
    return instruction;
  }

  #node(node: RegexNode): void {
    switch (node.kind) {
      case 'set':
        if (!this.#sets.has(node.set))
          this.#sets.set(node.set, new Characters(node.set, this.ignoresCase));
        this.#emit(OP.set, 0, 0, this.#sets.get(node.set));
        break;
      case 'sequence':
        for (const item of node.items) this.#node(item);
        break;
      case 'choice':
        this.#choice(node.items);
        break;
      case 'capture':
        this.#emit(OP.save, 2 * node.group);
        this.#node(node.item);
        this.#emit(OP.save, 2 * node.group + 1);
        break;
      case 'reference':
        this.hasMemory = true;
        this.#emit(OP.reference, node.group);
        break;
      case 'start':
      case 'end':
        this.#emit(OP[node.kind]);
        break;
      default:
        this.#repeat(node, node.kind === 'repeat');
    }
  }

  #choice(items: readonly RegexNode[]): void {
    const exits = items.map((item, i) => {
      const split = i < items.length - 1 ? this.#emit(OP.split, this.#here + 1) : undefined;
      this.#node(item);
      const exit = this.#emit(OP.jump);
      if (split) split.b = this.#here;
      return exit;
    });
    for (const exit of exits) exit.a = this.#here;
  }

  /** Emits a choice between going on and leaving. The result sets where leaving goes. */
  #optional(isGreedy: boolean): () => void {
    const next = this.#here + 1;
    const split = this.#emit(OP.split);
    return () => ([split.a, split.b] = isGreedy ? [next, this.#here] : [this.#here, next]);
  }

  #repeat(
    node: RegexNode & { item: RegexNode; min: number; max: number },
    isGreedy: boolean,
  ): void {
    const { item, min, max } = node;
    const isPlain = min === 0 && (max === 1 || max === Infinity);
    if (isPlain || sizeOf(node) <= MOST_UNROLLED) this.#unrolled(item, min, max, isGreedy);
    else this.#counted(item, min, max, isGreedy);
  }

  #unrolled(item: RegexNode, min: number, max: number, isGreedy: boolean): void {
    for (let i = 0; i < min; i++) this.#node(item);
    if (max === Infinity) this.#loop(item, isGreedy);
    const exits = Array.from({ length: max === Infinity ? 0 : max - min }, () => {
      const exit = this.#optional(isGreedy);
      this.#node(item);
      return exit;
    });
    for (const exit of exits) exit();
  }

  /** Emits `item`, and a way out of its loop for when it has matched nothing. */
  #turn(item: RegexNode): Instruction | undefined {
    const mark = item.kind === 'set' ? undefined : this.#emit(OP.save, this.registers++);
    this.#node(item);
    return mark && this.#emit(OP.progress, mark.a);
  }

  #loop(item: RegexNode, isGreedy: boolean): void {
    const top = this.#here;
    const exit = this.#optional(isGreedy);
    const stuck = this.#turn(item);
    this.#emit(OP.jump, top);
    if (stuck) stuck.b = this.#here;
    exit();
  }

  #counted(item: RegexNode, min: number, max: number, isGreedy: boolean): void {
    this.hasMemory = true;
    const counter = this.#emit(OP.reset, this.registers++).a;
    const top = this.#here;
    const required = this.#emit(OP.below, counter, min);
    this.#emit(OP.below, counter, max).b = this.#here + 1;
    const full = this.#emit(OP.jump);
    const exit = this.#optional(isGreedy);
    required.b = this.#here;
    const stuck = this.#turn(item);
    this.#emit(OP.count, counter);
    this.#emit(OP.jump, top);
    full.a = this.#here;
    if (stuck) stuck.b = this.#here;
    exit();
  }
}
