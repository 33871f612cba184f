// Whether one type may stand for another, and one element for another.
import type { Work } from '../base/work.js';
import { SimpleType } from '../datatypes/index.js';
import { ANY_TYPE } from './built-ins.js';
import { DERIVATIONS, type ElementDeclaration, type Type } from './components.js';

export const simpleTypeOf = (type: Type): SimpleType | undefined =>
  type instanceof SimpleType ? type : type.content.simpleType;

export const blockOf = (type: Type): number => (type instanceof SimpleType ? 0 : type.block);

interface Descent {
  /** The methods of all its steps. */
  readonly methods: number;
  /** What the types on the way block, the last included. */
  readonly blocks: number;
}

/** The way from `type` up to `base`. A union is the base of each of its members. */
function descent(type: Type, base: Type, work: Work): Descent | undefined {
  const goals = new Set([base]);
  for (const goal of goals)
    if (goal instanceof SimpleType) for (const member of goal.memberTypes ?? []) goals.add(member);
  work.spend(goals.size);
  let [methods, blocks] = [0, 0];
  for (let at = type; ;) {
    if (goals.has(at))
      return { methods: at === base ? methods : methods | DERIVATIONS.restriction, blocks };
    if (at === ANY_TYPE) return undefined;
    work.spend(1);
    methods |= DERIVATIONS[at instanceof SimpleType ? 'restriction' : at.method];
    at = at.base ?? ANY_TYPE;
    blocks |= blockOf(at);
  }
}

// cos-ct-derived-ok, cos-st-derived-ok
export function isDerived(type: Type, base: Type, blocked: number, work: Work): boolean {
  if (type === base) return true;
  const way = descent(type, base, work);
  return way !== undefined && (way.methods & blocked) === 0;
}

// cos-equiv-derived-ok-rec
export function maySubstitute(
  member: ElementDeclaration,
  head: ElementDeclaration,
  work: Work,
): boolean {
  const way =
    head.block & DERIVATIONS.substitution ? undefined : descent(member.type, head.type, work);
  return way !== undefined && (way.methods & (head.block | way.blocks)) === 0;
}
