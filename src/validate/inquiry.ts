/*
 * Decides which grammars judge a document under `schemaHints`, for the library, the command and the
 * checker alike.
 *
 * The start of the document gives a first plan. Reading it may show hints below the root, or that a
 * faulty schema is for a namespace that it does not use. The second plan then differs, and the
 * document is read once more.
 */
import { CODES } from '../base/codes.js';
import {
  diagnosticAt,
  isError,
  type Diagnostic,
  type Place,
  type Report,
} from '../base/diagnostic.js';
import { XmlError } from '../base/errors.js';
import type { Resolver } from '../base/source.js';
import { isUrl } from '../base/url.js';
import { OptionalDtd, OWN_DTD } from '../engine/dtd.js';
import { everyOne } from '../engine/every-one.js';
import { eventValidator } from '../engine/relay/validator.js';
import type { Validator } from '../engine/validator.js';
import { MOST_KEPT_BYTES } from '../resolve/rereadable.js';
import { validatorsOf, type Schema } from '../schema/schema.js';
import { HintCache, keyOf, requestOf } from './hint-cache.js';
import { HintCollector } from './hint-collector.js';
import { namespaceOf, type NamedGrammars, type SchemaHint } from './hints.js';
import { classOf } from './languages.js';
import type { ValidateOptions } from './options.js';

const NO_GRAMMAR =
  'The document names no grammar, by DOCTYPE, xsi:schemaLocation or <?xml-model?>: give one with the option schema';

/** What came of one `<?xml-model?>`, or of all the xsi hints together. */
interface Outcome {
  /** Those that could be read. */
  readonly hints: readonly SchemaHint[];
  readonly schema: Schema | XmlError | undefined;
  readonly unread: readonly { readonly hint: SchemaHint; readonly reason: string }[];
  /** What the resolver warned of on the way. */
  readonly warnings: readonly Diagnostic[];
}

export interface Plan {
  readonly validator: Validator;
  /** The same for two plans that judge alike. */
  readonly key: string;
  readonly outcomes: readonly Outcome[];
  readonly hasSchema: boolean;
}

const isModel = ({ by }: SchemaHint): boolean => by === 'xml-model';
const isOnTheWeb = ({ url }: SchemaHint): boolean => isUrl(url) && !/^file:/i.test(url);

function compiled({ schema }: Outcome): Schema | undefined {
  return schema instanceof XmlError ? undefined : schema;
}

/** Whether the schema has a file for the hint's namespace already, so that Xerces would not follow it. */
function covers(schema: Schema | undefined, hint: SchemaHint): boolean {
  const namespace = namespaceOf(hint);
  const isXsd = schema?.type === 'xsd' && schema instanceof classOf('xsd');
  return isXsd && namespace !== undefined && schema.namespaces.has(namespace);
}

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

  #placeOf(hint: SchemaHint | undefined): Place {
    return { url: hint?.file ?? this.#url, line: hint?.line ?? 1 };
  }

  /** A document that its DTD has judged often names a schema on the web as well, which is harmless. */
  #describeUnread(outcome: Outcome, wasJudgedByDtd: boolean): Diagnostic[] {
    return outcome.unread.map(({ hint, reason }) => {
      const isHarmless =
        !this.#isUsed(hint) ||
        covers(compiled(outcome), hint) ||
        (wasJudgedByDtd && isOnTheWeb(hint));
      return diagnosticAt(
        { ...this.#placeOf(hint), resource: requestOf(hint) },
        isHarmless ? 'warning' : 'error',
        CODES.notRead,
        `Could not read the schema "${hint.url}", which ${hint.by} names: ${reason}`,
      );
    });
  }

  #describeFailure({ schema, hints: [hint] }: Outcome): Diagnostic[] {
    if (!(schema instanceof XmlError)) return [];
    const causes = schema.diagnostics.filter(isError).map((cause) => ({ ...cause }));
    const message =
      causes.length > 0 ? 'The schema that it names does not compile' : schema.message;
    return [diagnosticAt(this.#placeOf(hint), 'error', CODES.notRead, message), ...causes];
  }

  /** The hints for namespaces that the document uses, and that still nothing has judged. */
  #describeIdle(outcomes: readonly Outcome[]): Diagnostic[] {
    const idle = (hints: Iterable<SchemaHint>, schemas: readonly Schema[]): SchemaHint[] =>
      [...hints].filter(
        (hint) =>
          namespaceOf(hint) !== undefined &&
          this.#isUsed(hint) &&
          !schemas.some((schema) => covers(schema, hint)),
      );
    if (!this.mayReadAgain)
      return idle(this.#collector?.hints.values() ?? [], this.#xsdsOf(outcomes)).map((hint) => {
        const message = `"${hint.url}" was not applied: ${hint.by} counts below the root only if the root has a hint too`;
        return diagnosticAt(this.#placeOf(hint), 'warning', CODES.notRead, message);
      });
    return outcomes.flatMap((outcome) => {
      const schema = compiled(outcome);
      return (schema ? idle(outcome.hints, [schema]) : []).map((hint) => {
        const wanted = hint.namespace ? `the namespace "${hint.namespace}"` : 'no namespace';
        const message = `"${hint.url}", which ${hint.by} names, is not a schema for ${wanted}`;
        return diagnosticAt(this.#placeOf(hint), 'error', CODES.notRead, message);
      });
    });
  }

  /** The report of the last reading, after what there is to say of the hints themselves. */
  conclude({ outcomes, hasSchema }: Plan, report: Report): Report {
    const { doctype, hints, unsupported } = this.named;
    const wasJudgedByDtd = doctype !== undefined && !this.#dtd.hasDeclined;
    const notes = [
      ...unsupported.map((hint) => {
        const message = hint.url
          ? `"${hint.url}" was not applied: it is not a DTD, an XSD, RELAX NG or Schematron`
          : 'An <?xml-model?> was not applied: it needs href="…", with the quotes';
        return diagnosticAt(this.#placeOf(hint), 'warning', CODES.notRead, message);
      }),
      ...outcomes.flatMap((each) => [
        ...each.warnings,
        ...this.#describeUnread(each, wasJudgedByDtd),
        ...this.#describeFailure(each),
        ...(compiled(each)?.diagnostics ?? []).filter(({ code }) => code === CODES.notRead),
      ]),
      ...this.#describeIdle(outcomes),
    ];
    if (hints.length > 0 && !hasSchema && !wasJudgedByDtd && !notes.some(isError))
      notes.push(diagnosticAt(this.#placeOf(hints[0]), 'error', CODES.noGrammar, NO_GRAMMAR));
    for (const each of hints.length === 0 && !hasSchema ? report.diagnostics : [])
      if (each.code === CODES.noGrammar) each.message = NO_GRAMMAR;
    return {
      valid: report.valid && !notes.some(isError),
      wellFormed: report.wellFormed,
      diagnostics: [...notes, ...report.diagnostics],
    };
  }

  /** {@link conclude} for a stream that cannot be read by its second plan. */
  concludeEarly(plan: Plan, report: Report): Report {
    const message = `The schemas that judge this stream were known only at its end, and it is longer than the ${MOST_KEPT_BYTES / 2 ** 20} MiB that are kept to read again: validate it as a file, or give them with the option schema`;
    const stop = diagnosticAt({ url: this.#url }, 'fatal', CODES.limit, message);
    return this.conclude(plan, {
      valid: false,
      wellFormed: report.wellFormed,
      diagnostics: [stop],
    });
  }

  /** Frees the schemas that it has compiled for itself. It can go on, and then compiles them anew. */
  dispose(): void {
    if (!this.options.hintCache) this.#cache.clear();
  }
}
