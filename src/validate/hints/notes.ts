// What a report says of the hints themselves: why one was not followed, or has judged nothing.
import { CODES } from '../../base/codes.js';
import { diagnosticAt, isError, type Diagnostic, type Place } from '../../base/diagnostic.js';
import { XmlError } from '../../base/errors.js';
import { remedies } from '../../base/remedies.js';
import { isUrl } from '../../base/url.js';
import { MOST_KEPT_BYTES } from '../../resolve/rereadable.js';
import type { Schema } from '../../schema/schema.js';
import { requestOf } from './cache.js';
import { namespaceOf, type SchemaHint } from './named.js';
import { compiled, covers, type Outcome } from './outcome.js';

const isOnTheWeb = ({ url }: SchemaHint): boolean => isUrl(url) && !/^file:/i.test(url);

export const noGrammar = (): string =>
  `The document names no grammar, by DOCTYPE, xsi:schemaLocation or <?xml-model?>${remedies().giveSchema}`;

export function tooLongToReadAgain(url: string | undefined): Diagnostic {
  const message = `The schemas that judge this stream were known only at its end, and it is longer than the ${MOST_KEPT_BYTES / 2 ** 20} MiB that are kept to read again: validate it as a file${remedies().giveSchemas}`;
  return diagnosticAt({ url }, 'fatal', CODES.limit, message);
}

export class Notes {
  constructor(
    private readonly documentUrl: string | undefined,
    /** Whether the document has anything in the hint's namespace. */
    private readonly isUsed: (hint: SchemaHint) => boolean,
  ) {}

  unsupported(hint: SchemaHint): Diagnostic {
    const message = hint.url
      ? `"${hint.url}" was not applied: it is not a DTD, an XSD, RELAX NG or Schematron`
      : 'An <?xml-model?> was not applied: it needs href="…", with the quotes';
    return this.#note(hint, 'warning', message);
  }

  /** The files that could not be read, and the faults of a schema that does not compile. */
  outcome(outcome: Outcome, wasJudgedByDtd: boolean): Diagnostic[] {
    return [
      ...outcome.warnings,
      ...this.#unread(outcome, wasJudgedByDtd),
      ...this.#failure(outcome),
      ...(compiled(outcome)?.diagnostics ?? []).filter(({ code }) => code === CODES.notRead),
    ];
  }

  /** The files that are for another namespace than their hints say. */
  otherNamespaces(outcome: Outcome): Diagnostic[] {
    const schema = compiled(outcome);
    return (schema ? this.#idle(outcome.hints, [schema]) : []).map((hint) => {
      const wanted = hint.namespace ? `the namespace "${hint.namespace}"` : 'no namespace';
      const message = `"${hint.url}", which ${hint.by} names, is not a schema for ${wanted}`;
      return this.#note(hint, 'error', message);
    });
  }

  /** For the hints of a document whose root has none. */
  belowRoot(hints: readonly SchemaHint[], xsds: readonly Schema[]): Diagnostic[] {
    return this.#idle(hints, xsds).map((hint) => {
      const message = `"${hint.url}" was not applied: ${hint.by} counts below the root only if the root has a hint too`;
      return this.#note(hint, 'warning', message);
    });
  }

  nothingApplied(hint: SchemaHint | undefined): Diagnostic {
    return diagnosticAt(this.#placeOf(hint), 'error', CODES.noGrammar, noGrammar());
  }

  #placeOf(hint: SchemaHint | undefined): Place {
    return { url: hint?.file ?? this.documentUrl, line: hint?.line ?? 1 };
  }

  #note(hint: SchemaHint | undefined, severity: 'error' | 'warning', message: string): Diagnostic {
    return diagnosticAt(this.#placeOf(hint), severity, CODES.notRead, message);
  }

  /** A document that its DTD has judged often names a schema on the web as well, which is harmless. */
  #unread(outcome: Outcome, wasJudgedByDtd: boolean): Diagnostic[] {
    return outcome.unread.map(({ hint, reason }) => {
      const isHarmless =
        !this.isUsed(hint) ||
        covers(compiled(outcome), hint) ||
        (wasJudgedByDtd && isOnTheWeb(hint));
      const message = `Could not read the schema "${hint.url}", which ${hint.by} names: ${reason}`;
      return {
        ...this.#note(hint, isHarmless ? 'warning' : 'error', message),
        resource: requestOf(hint),
      };
    });
  }

  #failure({ schema, hints: [hint] }: Outcome): Diagnostic[] {
    if (!(schema instanceof XmlError)) return [];
    const causes = schema.diagnostics.filter(isError).map((cause) => ({ ...cause }));
    const message =
      causes.length > 0 ? 'The schema that it names does not compile' : schema.message;
    return [this.#note(hint, 'error', message), ...causes];
  }

  /** The hints for namespaces that the document uses, and that none of `schemas` is for. */
  #idle(hints: readonly SchemaHint[], schemas: readonly Schema[]): SchemaHint[] {
    return hints.filter(
      (hint) =>
        namespaceOf(hint) !== undefined &&
        this.isUsed(hint) &&
        !schemas.some((schema) => covers(schema, hint)),
    );
  }
}
