/*
 * Runs XPath's regular expressions. Captures and back-references need backtracking, so every step is
 * counted. A search that backtracks much begins to note the places that have failed, and is from
 * then on linear in the text, unless the expression has a back-reference or a large count.
 */
import { XmlLimitError } from '../../base/errors.js';
import { Recent } from '../../base/recent.js';
import type { Work } from '../../base/work.js';
import { parseRegex } from './parse.js';
import { OP, RegexProgram, variantsOf, type Characters, type Instruction } from './program.js';

/** The start and the end of each group, or -1. The whole match is the group 0. */
export type Match = readonly number[];

const STEPS_AT_ONCE = 1024;
const MOST_PENDING = 2 ** 26;
const MOST_PLACES = 2 ** 31;
const LINE_FEED = 10;

const widthOf = (code: number): number => (code > 0xffff ? 2 : 1);

export class Regex {
  readonly groups: number;
  readonly #program: RegexProgram;
  readonly #ignoresCase: boolean;
  readonly #isMultiline: boolean;

  /** @throws XPathError */
  constructor(source: string, flags: string) {
    const { tree, groups } = parseRegex(source, flags);
    this.groups = groups;
    this.#ignoresCase = flags.includes('i');
    this.#isMultiline = flags.includes('m');
    this.#program = new RegexProgram(tree, groups, this.#ignoresCase);
  }

  get size(): number {
    return this.#program.instructions.length;
  }

  #isLineStart(text: string, at: number): boolean {
    return (
      at === 0 || (this.#isMultiline && at < text.length && text.charCodeAt(at - 1) === LINE_FEED)
    );
  }

  #isLineEnd(text: string, at: number): boolean {
    if (!this.#isMultiline) return at === text.length;
    return at < text.length
      ? text.charCodeAt(at) === LINE_FEED
      : text.charCodeAt(at - 1) !== LINE_FEED;
  }

  /** The position after a repeat of the text from `start` to `end`, or -1. */
  #afterRepeat(text: string, start: number, end: number, from: number): number {
    let at = from;
    for (let earlier = start; earlier < end;) {
      const wanted = text.codePointAt(earlier) as number;
      const found = text.codePointAt(at) ?? -1;
      if (found !== wanted && !(this.#ignoresCase && variantsOf(wanted).includes(found))) return -1;
      earlier += widthOf(wanted);
      at += widthOf(found);
    }
    return at;
  }

  /** The first match that starts at `from` or later. */
  search(text: string, from: number, work: Work): Match | undefined {
    const { instructions, hasMemory } = this.#program;
    const registers = new Array<number>(this.#program.registers).fill(-1);
    const isAnchored = instructions[1]?.op === OP.start && !this.#isMultiline;
    const places = instructions.length * (text.length - from + 1);
    /** Pairs: an instruction and a position to try, or the complement of a register and its value. */
    const pending: number[] = [];
    let tried: Uint8Array | undefined;
    let [start, at, next, steps, spent] = [from, from, 0, 0, 0];
    for (;;) {
      if (++steps >= STEPS_AT_ONCE) {
        work.spend(steps);
        spent += steps;
        steps = 0;
        if (pending.length > MOST_PENDING)
          throw new XmlLimitError('The text is too long for the regular expression');
        if (!hasMemory && spent > places >>> 3 && places < MOST_PLACES)
          tried ??= new Uint8Array((places >>> 3) + 1);
      }
      const { op, a, b, limit, set } = instructions[next++] as Instruction;
      switch (op) {
        case OP.set: {
          const code = text.codePointAt(at);
          if (code === undefined || !(set as Characters).has(code)) break;
          at += widthOf(code);
          continue;
        }
        case OP.split: {
          if (tried) {
            const place = (at - from) * instructions.length + next - 1;
            const byte = tried[place >>> 3] as number;
            if (byte & (1 << (place & 7))) break;
            tried[place >>> 3] = byte | (1 << (place & 7));
          }
          pending.push(b, at);
          next = a;
          continue;
        }
        case OP.jump:
          next = a;
          continue;
        case OP.save:
        case OP.reset:
        case OP.count:
          pending.push(~a, registers[a] as number);
          registers[a] = op === OP.save ? at : op === OP.reset ? 0 : (registers[a] as number) + 1;
          continue;
        case OP.progress:
          if (registers[a] === at) next = b;
          continue;
        case OP.below:
          if ((registers[a] as number) < limit) next = b;
          continue;
        case OP.start:
          if (this.#isLineStart(text, at)) continue;
          break;
        case OP.end:
          if (this.#isLineEnd(text, at)) continue;
          break;
        case OP.reference: {
          const [first = 0, last = 0] = registers.slice(2 * a, 2 * a + 2);
          steps += Math.max(0, last - first);
          if ((at = this.#afterRepeat(text, first, last, at)) >= 0) continue;
          break;
        }
        case OP.accept:
          work.spend(steps);
          return registers;
      }
      // This way has failed: undo what it has noted, and take the latest that is left.
      for (next = -1; next < 0 && pending.length > 0;) {
        at = pending.pop() as number;
        next = pending.pop() as number;
        if (next < 0) registers[~next] = at;
      }
      if (next >= 0) continue;
      if (isAnchored || start >= text.length) {
        work.spend(steps);
        return undefined;
      }
      at = start += widthOf(text.codePointAt(start) as number);
      next = 0;
    }
  }
}

const MOST_KEPT = 512;
const compiled = new Recent<string, Regex>(MOST_KEPT, () => undefined);

export function regexOf(source: string, flags: string, work: Work): Regex {
  const key = `${flags.length} ${flags}${source}`;
  let regex = compiled.get(key);
  if (!regex) {
    regex = compiled.add(key, new Regex(source, flags));
    work.spend(regex.size);
  }
  return regex;
}
