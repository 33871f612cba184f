/*
 * Decides which grammars judge a document under `schemaHints`, for the library, the command and the
 * checker alike.
 *
 * The start of the document gives a first plan. Reading it may show hints below the root, or that a
 * faulty schema is for a namespace that it does not use. The second plan then differs, and the
 * document is read once more.
 */
import { CODES } from '../../base/codes.js';
import { isError, type Diagnostic, type Report } from '../../base/diagnostic.js';
import { XmlError } from '../../base/errors.js';
import type { Resolver } from '../../base/source.js';
import { OptionalDtd, OWN_DTD } from '../../engine/dtd.js';
import { everyOne } from '../../engine/every-one.js';
import { eventValidator } from '../../engine/relay/validator.js';
import type { Validator } from '../../engine/validator.js';
import { validatorsOf, type Schema } from '../../schema/schema.js';
import type { ValidateOptions } from '../options.js';
import { HintCache, keyOf } from './cache.js';
import { HintCollector } from './collector.js';
import { namespaceOf, type NamedGrammars, type SchemaHint } from './named.js';
import { noGrammar, Notes, tooLongToReadAgain } from './notes.js';
import { compiled, covers, type Outcome } from './outcome.js';

export interface Plan {
  readonly validator: Validator;
  /** The same for two plans that judge alike. */
  readonly key: string;
  readonly outcomes: readonly Outcome[];
  readonly hasSchema: boolean;
}

const isModel = ({ by }: SchemaHint): boolean => by === 'xml-model';

/** A compiled DTD that leaves the document's own external subset to be read. */
function besideOwnDtd(validator: Validator): Validator {
  return { ...validator, open: (heap, job) => ({ ...validator.open(heap, job), replacement: 0 }) };
}

export class Inquiry {
  readonly #url: string | undefined;
  readonly #given: readonly Validator[];
  readonly #cache: HintCache;
  readonly #rootHints: readonly SchemaHint[];
  readonly #dtd = new OptionalDtd();
  /** That of the latest reading. */
  #collector: HintCollector | undefined;

  constructor(
    private readonly named: NamedGrammars,
    private readonly options: Omit<ValidateOptions, 'resolver'>,
  ) {
    this.#url = options.url?.toString();
    this.#given = options.schema === undefined ? [] : validatorsOf(options.schema);
    this.#cache = options.hintCache ?? new HintCache();
    this.#cache.trim();
    this.#rootHints = named.hints.filter((hint) => !isModel(hint));
  }

  /** Hints below the root add to those of the root, and alone give no schema that knows the root. */
  get mayReadAgain(): boolean {
    return this.#rootHints.length > 0;
  }

  /** What to judge by, from all that is known so far. */
  plan(resolver: Resolver | undefined): Plan {
    const { doctype, hints } = this.named;
    const outcomes = hints.filter(isModel).map((hint) => this.#follow([hint], resolver));
    if (this.mayReadAgain) outcomes.push(this.#followInstanceHints(resolver));
    const used = outcomes.filter(compiled);
    let validators = [...this.#given, ...used.flatMap((each) => compiled(each)?.validator ?? [])];
    const hasSchema = validators.length > 0;
    if (doctype?.systemId !== undefined) validators = validators.map(besideOwnDtd);
    if (!hasSchema && hints.length === 0) validators.push(OWN_DTD);
    else if (doctype) validators.unshift(this.#dtd);
    if (this.mayReadAgain || this.#xsdsOf(outcomes).length > 0)
      validators.push(
        eventValidator((reading) => (this.#collector = new HintCollector(reading, this.#url))),
      );
    const key = used.map((each) => keyOf(each.hints)).join('\n');
    return { validator: everyOne(validators), key, outcomes, hasSchema };
  }

  #xsdsOf(outcomes: readonly Outcome[]): Schema[] {
    const all = [this.options.schema ?? [], ...outcomes.map((each) => compiled(each) ?? [])];
    return all.flat().filter(({ type }) => type === 'xsd');
  }

  #follow(all: readonly SchemaHint[], resolver: Resolver | undefined): Outcome {
    const settings = { resolver, limits: this.options.limits };
    const hints: SchemaHint[] = [];
    const unread: { hint: SchemaHint; reason: string }[] = [];
    const warnings: Diagnostic[] = [];
    for (const hint of all) {
      const fetched = this.#cache.read(hint, settings);
      warnings.push(...fetched.warnings.map((warning) => ({ ...warning })));
      if (fetched.status === 'found') hints.push(hint);
      else unread.push({ hint, reason: fetched.reason });
    }
    return {
      hints,
      unread,
      warnings,
      schema: hints.length > 0 ? this.#cache.compile(hints, settings) : undefined,
    };
  }

  #isUsed(hint: SchemaHint): boolean {
    const namespace = namespaceOf(hint);
    return namespace === undefined || !this.#collector?.unused.has(namespace);
  }

  #followInstanceHints(resolver: Resolver | undefined): Outcome {
    let hints = this.#rootHints;
    let outcome = this.#follow(hints, resolver);
    if (outcome.schema instanceof XmlError) {
      hints = hints.filter((hint) => this.#isUsed(hint));
      outcome = this.#follow(hints, resolver);
    }
    const known = new Set(this.#rootHints.map(namespaceOf));
    const later = [...(this.#collector?.hints.values() ?? [])].filter(
      (hint) =>
        !known.has(namespaceOf(hint)) && this.#isUsed(hint) && !covers(compiled(outcome), hint),
    );
    if (later.length > 0) outcome = this.#follow([...hints, ...later], resolver);
    // Without the root's own schema, the others would only say that they lack the root.
    const lacksRoot = outcome.unread.some(
      ({ hint }) =>
        namespaceOf(hint) === (this.named.root?.namespace ?? '') &&
        !covers(compiled(outcome), hint),
    );
    return lacksRoot && compiled(outcome) ? { ...outcome, schema: undefined } : outcome;
  }

  /** The report of the last reading, after what there is to say of the hints themselves. */
  conclude({ outcomes, hasSchema }: Plan, report: Report): Report {
    const { doctype, hints, unsupported } = this.named;
    const wasJudgedByDtd = doctype !== undefined && !this.#dtd.hasDeclined;
    const say = new Notes(this.#url, (hint) => this.#isUsed(hint));
    const notes = [
      ...unsupported.map((hint) => say.unsupported(hint)),
      ...outcomes.flatMap((each) => say.outcome(each, wasJudgedByDtd)),
      ...(this.mayReadAgain
        ? outcomes.flatMap((each) => say.otherNamespaces(each))
        : say.belowRoot([...(this.#collector?.hints.values() ?? [])], this.#xsdsOf(outcomes))),
    ];
    if (hints.length > 0 && !hasSchema && !wasJudgedByDtd && !notes.some(isError))
      notes.push(say.nothingApplied(hints[0]));
    for (const each of hints.length === 0 && !hasSchema ? report.diagnostics : [])
      if (each.code === CODES.noGrammar) each.message = noGrammar();
    return {
      valid: report.valid && !notes.some(isError),
      wellFormed: report.wellFormed,
      diagnostics: [...notes, ...report.diagnostics],
    };
  }

  /** {@link conclude} for a stream that cannot be read by its second plan. */
  concludeEarly(plan: Plan, report: Report): Report {
    return this.conclude(plan, {
      valid: false,
      wellFormed: report.wellFormed,
      diagnostics: [tooLongToReadAgain(this.#url)],
    });
  }

  /** Frees the schemas that it has compiled for itself. It can go on, and then compiles them anew. */
  dispose(): void {
    if (!this.options.hintCache) this.#cache.clear();
  }
}
