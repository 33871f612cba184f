// Derivation by restriction. What is wrong with the facets comes back as data, with a type that
// does its best, since each schema language has its own codes and its own idea of what is fatal.
import { quote } from '../base/names.js';
import { builtIn } from './built-ins.js';
import { NO_CONTEXT, type ValueContext } from './context.js';
import { checkFacetRules, type BrokenRule } from './facet-rules.js';
import {
  BOUND_NAMES,
  type BoundName,
  type CountName,
  type FacetName,
  type Facets,
} from './facets.js';
import type { Failure } from './failure.js';
import { parsePattern } from './pattern/parser.js';
import { Pattern } from './pattern/pattern.js';
import { LENGTH_FACETS } from './primitives.js';
import { derive, type SimpleType } from './simple-type.js';
import { Decimal } from './values/decimal.js';
import { keyOf } from './values/value.js';
import { collapse } from './whitespace.js';

/** A facet as a schema gives it. */
export interface FacetSource {
  readonly name: FacetName;
  readonly value: string;
  readonly fixed?: boolean;
  /** For the prefixes in an enumeration of QNames. */
  readonly context?: ValueContext;
}

export interface FacetFault<Source> {
  /**
   * - `inapplicable`: the base type takes no such facet. It is left out.
   * - `repeated`: a second facet of that name. It is left out.
   * - `value`: its value is not of the type that it must have. It is left out, unless it is a bound
   *   that only breaks a facet of the base.
   * - `pattern`: the pattern has no meaning. It is left out.
   * - `slip`: the pattern breaks the syntax, and holds with its evident meaning.
   * - `conflict`, `fixed`, `widens`: it contradicts another facet, changes a fixed one, or allows
   *   more than the base does. It holds all the same.
   */
  readonly kind: 'inapplicable' | 'repeated' | 'value' | 'pattern' | 'slip' | BrokenRule;
  readonly source: Source;
  readonly message: string;
  /** For `value`, where a type refused it. */
  readonly failure?: Failure;
}

export interface Restriction<Source> {
  readonly type: SimpleType;
  readonly faults: readonly FacetFault<Source>[];
}

const isBoundName = (name: string): name is BoundName => BOUND_NAMES.includes(name as BoundName);

function describe({ name, builtIn, variety }: SimpleType): string {
  if (name !== undefined) return `the type ${quote(name)}`;
  return variety === 'atomic' ? `a restriction of ${quote(builtIn)}` : `a ${variety}`;
}

function applicableTo({ itemType, memberTypes, primitive }: SimpleType): readonly FacetName[] {
  return itemType ? LENGTH_FACETS : memberTypes ? ['pattern', 'enumeration'] : primitive.facets;
}

class FacetReader<Source extends FacetSource> {
  readonly faults: FacetFault<Source>[] = [];
  readonly #own: { -readonly [Name in keyof Facets]: Facets[Name] } = {};
  readonly #sources = new Map<FacetName, Source>();
  readonly #patterns: Pattern[] = [];

  constructor(private readonly base: SimpleType) {}

  read(sources: readonly Source[]): Facets {
    const { base } = this;
    const choices: Source[] = [];
    for (const source of sources) {
      const { name } = source;
      if (!applicableTo(base).includes(name))
        this.#fault('inapplicable', source, `${name} does not apply to ${describe(base)}`);
      else if (name === 'enumeration') choices.push(source);
      else if (name === 'pattern') this.#readPattern(source);
      else if (this.#sources.has(name))
        this.#fault('repeated', source, `${name} is given more than once`);
      else {
        this.#sources.set(name, source);
        if (name === 'whiteSpace') this.#readWhiteSpace(source);
        else if (isBoundName(name)) this.#readBound(name, source);
        else this.#readCount(name, source);
      }
    }
    if (choices.length > 0) this.#readEnumeration(choices);
    const patterns = this.#patterns;
    if (patterns.length > 0) {
      const written = patterns.map(({ source }) => source);
      this.#own.patterns = [
        { name: 'pattern', written, patterns },
        ...(base.facets.patterns ?? []),
      ];
    }
    checkFacetRules(this.#own, base.facets, (rule, name, message) => {
      this.#fault(rule, this.#sources.get(name) as Source, message);
    });
    return { ...base.facets, ...this.#own };
  }

  #fault(kind: FacetFault<Source>['kind'], source: Source, message: string): void {
    this.faults.push({ kind, source, message });
  }

  #refuse(source: Source, failure: Failure): void {
    const { name, value } = source;
    const message = `The ${name} ${quote(value)} is not a value of ${describe(failure.type)}`;
    this.faults.push({ kind: 'value', source, message, failure });
  }

  #readPattern(source: Source): void {
    const { tree, fault, slip } = parsePattern(source.value);
    const subject = `The pattern "${source.value}"`;
    if (fault !== undefined) this.#fault('pattern', source, `${subject} ${fault}`);
    else if (slip !== undefined) this.#fault('slip', source, `${subject} ${slip}`);
    if (tree) this.#patterns.push(new Pattern(source.value, tree));
  }

  #readWhiteSpace(source: Source): void {
    const written = collapse(source.value);
    if (written === 'preserve' || written === 'replace' || written === 'collapse') {
      const fixed = source.fixed ?? false;
      this.#own.whiteSpace = { name: 'whiteSpace', written, fixed, isBuiltIn: false };
    } else {
      const message = `whiteSpace must be "preserve", "replace" or "collapse", not ${quote(written)}`;
      this.#fault('value', source, message);
    }
  }

  #readCount(name: CountName, source: Source): void {
    const { value, fixed = false } = source;
    const type = builtIn(name === 'totalDigits' ? 'positiveInteger' : 'nonNegativeInteger');
    const failure = type.check(value, NO_CONTEXT);
    const written = collapse(value);
    if (failure) this.#refuse(source, failure);
    else this.#own[name] = { name, written, count: Number(written), fixed, isBuiltIn: false };
  }

  #readBound(name: BoundName, source: Source): void {
    const { fixed = false, context = NO_CONTEXT } = source;
    const written = collapse(source.value);
    const failure = this.base.check(written, context);
    if (failure) {
      const broken = failure.kind === 'facet' ? failure.facet : undefined;
      // An exclusive bound may repeat that of the base. If it goes beyond, it `widens`.
      if (broken?.name !== name || name.endsWith('Inclusive')) this.#refuse(source, failure);
      if (!broken) return;
    }
    const data = this.base.primitive.parse(written, context);
    const nearest = data instanceof Decimal ? Number(written) : NaN;
    this.#own[name] = { name, written, data, nearest, fixed, isBuiltIn: false };
  }

  #readEnumeration(sources: readonly Source[]): void {
    const { base } = this;
    const keys = new Set<string>();
    const texts = new Set<string>();
    for (const source of sources) {
      const { value, context = NO_CONTEXT } = source;
      const failure = base.check(value, context);
      if (failure) {
        this.#refuse(source, failure);
        continue;
      }
      keys.add(keyOf(base.valueOfValid(value, context)));
      if (!base.needsContext) texts.add(base.normalize(value, context));
    }
    const written = sources.map(({ value }) => value);
    this.#own.enumeration = { name: 'enumeration', written, keys, texts };
  }
}

/** `name` is the new type's, as messages should give it. Each fault has the source that it is about. */
export function restrict<Source extends FacetSource>(
  base: SimpleType,
  sources: readonly Source[],
  name?: string,
): Restriction<Source> {
  const reader = new FacetReader<Source>(base);
  const facets = reader.read(sources);
  return { type: derive(base, { name, facets }), faults: reader.faults };
}
