// In one content model, an element must have one particle that takes it, and one type (part 1, 3.8.6).
import type { Work } from '../../base/work.js';
import type { Builder } from '../build/builder.js';
import { SCHEMA_CODES as CODES } from '../codes.js';
import type { ElementDeclaration, Leaf, Particle } from '../components.js';
import {
  firstFrom,
  ModelTree,
  resting,
  waysAfter,
  type LeafNode,
  type ModelNode,
  type Way,
} from '../content/tree.js';
import type { Part } from '../documents/part.js';
import type { SchemaName } from '../names.js';
import { admits, overlap } from '../wildcard.js';

/** What both could take, in words. */
function shared(a: Leaf, b: Leaf): string | undefined {
  if (a.kind === 'wildcard' && b.kind === 'wildcard')
    return overlap(a, b) ? 'an element' : undefined;
  if (a.kind === 'wildcard') return shared(b, a);
  const names = b.kind === 'element' && new Set(b.substitutes.map(({ name }) => name));
  const member = a.substitutes.find(({ name }) =>
    b.kind === 'wildcard' ? admits(b, name.namespace) : names && names.has(name),
  );
  return member && `"${member.name.localName}"`;
}

/**
 * The most rounds of a node that the same elements can be, for each of the fewest. The measure and
 * its use below are those of Kilpeläinen and Tuhkanen's test for expressions with counts.
 */
function slackOfRound({ term, children }: ModelNode, work: Work): number {
  work.spend(children.length);
  const needed = children.filter(({ min }) => min > 0);
  if (!('particles' in term) || (term.kind === 'sequence' && needed.length > 1)) return 1;
  return needed.reduce(
    (most, each) => Math.max(most, (each.max / each.min) * slackOfRound(each, work)),
    1,
  );
}

/** Whether the elements so far always tell if `node` must have another round or must be left. */
function isRigid(node: ModelNode, work: Work): boolean {
  if (node.min !== node.max) return false;
  let rounds = 1;
  const top = Math.max(node.beginsFrom, node.endsFrom);
  for (let at: ModelNode | undefined = node; at && at.depth >= top; at = at.parent)
    rounds *= at.max;
  const slack = slackOfRound(node, work);
  return slack === 1 || slack < 1 + 1 / (rounds - 1) - Number.EPSILON;
}

/** Finds two of `suspects` that can both come next by `ways`, and could take the same element. */
function clashAmong(
  suspects: readonly LeafNode[],
  ways: readonly Way[],
  work: Work,
): string | undefined {
  const takers = new Map<SchemaName, LeafNode>();
  const wildcards = new Set<LeafNode>();
  for (const way of ways) {
    let isExclusive: boolean | undefined;
    for (let i = firstFrom(suspects, way.start); ; i++) {
      const leaf = suspects[i];
      work.spend(1);
      if (!leaf || leaf.start >= way.end) break;
      if (leaf.beginsFrom > way.depth) continue;
      const { term } = leaf;
      const members = term.kind === 'element' ? term.substitutes : [];
      const rivals =
        term.kind === 'wildcard'
          ? takers.values()
          : members.flatMap(({ name }) => takers.get(name) ?? []);
      for (const rival of [...wildcards, ...rivals]) {
        work.spend(1 + members.length);
        const clash = rival !== leaf && shared(rival.term, term);
        if (clash) return clash;
      }
      work.spend(members.length);
      // The ways that follow leave the node that this one repeats.
      if ((isExclusive ??= way.repeated !== undefined && isRigid(way.repeated, work))) continue;
      if (term.kind === 'wildcard') wildcards.add(leaf);
      for (const { name } of members) takers.set(name, leaf);
    }
  }
  return undefined;
}

// cos-nonambig
function findAmbiguity(
  tree: ModelTree,
  repeated: ReadonlySet<SchemaName>,
  work: Work,
): string | undefined {
  const { leaves, root } = tree;
  const wildcards = leaves.flatMap(({ term }) => (term.kind === 'wildcard' ? term : []));
  const isSuspect = ({ name }: ElementDeclaration): boolean => {
    work.spend(wildcards.length);
    return repeated.has(name) || wildcards.some((each) => admits(each, name.namespace));
  };
  const suspects = leaves.filter(
    ({ term }) => term.kind === 'wildcard' || term.substitutes.some(isSuspect),
  );
  if (suspects.length < 2) return undefined;
  let clash = clashAmong(suspects, [tree.firstWay], work);
  if (root.term.kind !== 'all')
    for (const node of new Set(leaves.map(resting)))
      clash ??= clashAmong(suspects, waysAfter(node), work);
  return clash;
}

export function checkContentModel({ faults, work }: Builder, part: Part, particle: Particle): void {
  const declarations = new Map<SchemaName, ElementDeclaration>();
  const repeated = new Set<SchemaName>();
  let wildcards = 0;
  const waiting = [particle];
  for (let next; (next = waiting.pop());) {
    const { term } = next;
    work.spend(ModelTree.STEPS_PER_NODE + (term.kind === 'element' ? term.substitutes.length : 0));
    if (term.kind === 'wildcard') wildcards++;
    else if (term.kind !== 'element') for (const each of term.particles) waiting.push(each);
    else
      for (const member of term.substitutes) {
        const other = declarations.get(member.name);
        if (other) repeated.add(member.name);
        else declarations.set(member.name, member);
        // cos-element-consistent
        if (other && other.type !== member.type) {
          const message = `${part.title} has two elements "${member.name.localName}" of different types: give both one named type`;
          faults.lapse(CODES.inconsistentElements, message, part);
        }
      }
  }
  const clash =
    repeated.size + wildcards > 0 && findAmbiguity(new ModelTree(particle), repeated, work);
  if (clash) {
    const message = `The content of ${part.title} is not deterministic: at one point, two of its particles could take ${clash}`;
    faults.lapse(CODES.ambiguous, message, part);
  }
}
