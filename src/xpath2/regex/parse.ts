// The syntax that XPath adds to XSD's patterns: anchors, captures, back-references and reluctance.
import { classOf, PatternParser, type PatternNode } from '../../datatypes/index.js';
import { fail, quoted } from '../error.js';

type Extra =
  | { readonly kind: 'start' | 'end' }
  | { readonly kind: 'capture'; readonly group: number; readonly item: RegexNode }
  | { readonly kind: 'reference'; readonly group: number }
  | {
      readonly kind: 'reluctant';
      readonly item: RegexNode;
      readonly min: number;
      readonly max: number;
    };

export type RegexNode = PatternNode<Extra>;

const ANY = classOf(() => true);
const REFERENCE = /\\([1-9])/y;

class RegexParser extends PatternParser<Extra> {
  protected override readonly escapable = '\\|.?*+(){}-[]^$';
  groups = 0;
  readonly #closed = new Set<number>();

  constructor(
    source: string,
    private readonly dotMatchesAll: boolean,
  ) {
    super(source);
  }

  protected override repeat(item: RegexNode, min: number, max: number): RegexNode {
    const greedy = super.repeat(item, min, max);
    return this.take('?') ? { kind: 'reluctant', item, min, max } : greedy;
  }

  protected override atom(): RegexNode {
    if (this.take('^')) return { kind: 'start' };
    if (this.take('$')) return { kind: 'end' };
    if (this.dotMatchesAll && this.take('.')) return { kind: 'set', set: ANY };
    const digit = this.match(REFERENCE)?.[1];
    if (digit !== undefined) return this.#reference(Number(digit));
    if (this.source[this.at] !== '(') return super.atom();
    if (this.source.startsWith('(?:', this.at)) {
      this.at += 3;
      return this.restOfGroup();
    }
    const group = ++this.groups;
    const item = super.atom();
    this.#closed.add(group);
    return { kind: 'capture', group, item };
  }

  /** Later digits belong to it for as long as there is a group of that number. */
  #reference(first: number): RegexNode {
    let group = first;
    for (
      let next;
      (next = group * 10 + parseInt(this.source.charAt(this.at))) <= this.groups;
      this.at++
    )
      group = next;
    if (!this.#closed.has(group)) this.fail(`has "\\${group}" before the end of such a group`);
    return { kind: 'reference', group };
  }
}

/** The flag x: whitespace counts only within brackets. */
function withoutWhitespace(source: string): string {
  let kept = '';
  let depth = 0;
  let isEscaped = false;
  for (const character of source) {
    if (depth === 0 && ' \t\n\r'.includes(character)) continue;
    if (!isEscaped) depth += character === '[' ? 1 : character === ']' ? -1 : 0;
    isEscaped = !isEscaped && character === '\\';
    kept += character;
  }
  return kept;
}

export function parseRegex(source: string, flags: string): { tree: RegexNode; groups: number } {
  if (!/^[smix]*$/.test(flags))
    fail('FORX0001', `${quoted(flags)} has flags other than s, m, i and x`);
  const parser = new RegexParser(
    flags.includes('x') ? withoutWhitespace(source) : source,
    flags.includes('s'),
  );
  const { tree, fault, slip } = parser.parse();
  if (!tree || slip)
    fail('FORX0002', `The regular expression ${quoted(source)} ${fault ?? slip ?? ''}`);
  return { tree, groups: parser.groups };
}
