// The specification's section 7, on a simplified schema: where each pattern may stand, and which
// may stand side by side.
import type { Compilation } from '../grammar/compilation.js';
import { SCHEMA } from './codes.js';
import { isInfinite, samplesOf } from './name-class.js';
import { Overlaps } from './overlaps.js';
import type { NamedNode, Node } from './syntax.js';

type Kind = Node['kind'];

interface Context {
  /** How a message names it. */
  readonly where: string;
  /** The code for each kind of pattern that must not be there. */
  readonly forbids: Partial<Record<Kind, number>>;
}

const CONTENT: Context = { where: '', forbids: {} };
const REPEATED: Context = { where: '', forbids: {} };
const REPEATED_IN: Readonly<Record<'group' | 'interleave', Context>> = {
  group: { where: 'in a group that is repeated', forbids: { attribute: 1086 } },
  interleave: { where: 'in an interleave that is repeated', forbids: { attribute: 1087 } },
};
const ATTRIBUTE: Context = {
  where: 'in an attribute',
  forbids: { attribute: 1067, element: 1068 },
};
const LIST: Context = {
  where: 'in a list',
  forbids: { attribute: 1078, element: 1079, interleave: 1080, list: 1081, text: 1083 },
};
const EXCEPT: Context = {
  where: 'among the exceptions of a datatype',
  // prettier-ignore
  forbids: {
    attribute: 1069, element: 1070, empty: 1071, group: 1072, interleave: 1073, list: 1074,
    oneOrMore: 1075, text: 1077,
  },
};
const START: Context = {
  where: 'at the start, which must be one element or a choice of them',
  // prettier-ignore
  forbids: {
    attribute: 1088, data: 1089, empty: 1090, group: 1091, interleave: 1073, list: 1093,
    oneOrMore: 1094, text: 1095, value: 1096,
  },
};

const NOUNS: Partial<Record<Kind, string>> = {
  attribute: 'An attribute',
  element: 'An element',
  interleave: 'An interleave',
  empty: 'Something empty or optional',
  oneOrMore: 'A repetition',
  data: 'A datatype',
  text: 'Text',
};

/** In the specification's order: the greatest of a pattern's parts is that of the whole. */
const NO_CONTENT = 0;
const COMPLEX = 1;
const SIMPLE = 2;

class Checker {
  readonly elements = new Set<NamedNode>();
  readonly #checked = new Map<Context, Set<Node>>();
  readonly #contentTypes = new Map<Node, number>();
  readonly #overlaps: Overlaps;

  constructor(private readonly compilation: Compilation) {
    this.#overlaps = new Overlaps(compilation);
  }

  /** `isOptional`: it is one of a choice. */
  check(node: Node, context: Context, isOptional = false): void {
    const code = context.forbids[node.kind];
    if (code === undefined && node.kind === 'element') {
      this.elements.add(node);
      return;
    }
    let checked = this.#checked.get(context);
    if (!checked) this.#checked.set(context, (checked = new Set()));
    if (checked.has(node)) return;
    checked.add(node);
    if (code !== undefined) {
      const subject = NOUNS[node.kind] ?? `A ${node.kind}`;
      const message = `${subject} cannot stand ${context.where}`;
      const isRepeated = context === REPEATED_IN.group || context === REPEATED_IN.interleave;
      const hasMeaning = isRepeated || (node.kind === 'empty' && isOptional);
      this.compilation[hasMeaning ? 'lapse' : 'error'](code, message, node.at);
      if (!isRepeated) return;
    }
    switch (node.kind) {
      case 'choice':
        for (const item of node.items) this.check(item, context, true);
        break;
      case 'group':
      case 'interleave': {
        const inner = context === REPEATED ? REPEATED_IN[node.kind] : context;
        for (const item of node.items) this.check(item, inner);
        this.#overlaps.check(node);
        break;
      }
      case 'oneOrMore':
        this.check(node.item, context === CONTENT ? REPEATED : context);
        break;
      case 'attribute':
        if (context === CONTENT) this.#checkIsFinite(node);
        this.check(node.item, ATTRIBUTE);
        break;
      case 'list':
        this.check(node.item, LIST);
        break;
      case 'data':
        if (node.except) this.check(node.except, EXCEPT);
        break;
      default:
    }
  }

  /** Reports data that stands beside other content, or is repeated. */
  contentType(node: Node): number {
    const { kind } = node;
    if (kind === 'data' || kind === 'value' || kind === 'list') return SIMPLE;
    if (kind === 'text' || kind === 'element') return COMPLEX;
    let type = this.#contentTypes.get(node);
    if (type !== undefined) return type;
    const items = 'items' in node ? node.items : 'item' in node ? [node.item] : [];
    let withContent = 0;
    type = NO_CONTENT;
    for (const item of items) {
      const each = this.contentType(item);
      if (each !== NO_CONTENT) withContent++;
      type = Math.max(type, each);
    }
    if (type === SIMPLE && (kind === 'oneOrMore' || (kind !== 'choice' && withContent > 1))) {
      const fault = kind === 'oneOrMore' ? 'be repeated' : 'stand beside other content';
      const message = `A datatype or value must match the whole text, so it cannot ${fault}. Several words need a list`;
      this.compilation.lapse(SCHEMA.contentType, message, node.at);
      type = COMPLEX;
    }
    if (kind === 'attribute') type = NO_CONTENT;
    this.#contentTypes.set(node, type);
    return type;
  }

  #checkIsFinite({ names, at }: NamedNode): void {
    if (!isInfinite(names)) return;
    const isAny = names.some(({ namespace }) => namespace === undefined);
    const code = isAny ? SCHEMA.anyNameNotRepeated : SCHEMA.nsNameNotRepeated;
    const message =
      'An attribute whose name is a wildcard must be repeated, by zeroOrMore (*) or oneOrMore (+)';
    this.compilation[samplesOf(names).length > 1 ? 'lapse' : 'error'](code, message, at);
  }
}

export function checkRestrictions(start: Node, compilation: Compilation): void {
  const checker = new Checker(compilation);
  checker.check(start, START);
  for (const { item } of checker.elements) {
    checker.check(item, CONTENT);
    checker.contentType(item);
  }
}
