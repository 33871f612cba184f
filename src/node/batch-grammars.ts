// The schemas that documents name by <?xml-model?> or by xsi attributes.
import type { Diagnostic } from '../base/diagnostic.js';
import { XmlError, XmlResourceError } from '../base/errors.js';
import { Recent } from '../base/recent.js';
import type { ReadOptions } from '../base/source.js';
import { CODES } from '../engine/finding.js';
import { compileHints, type SchemaHint } from '../validate/named-schemas.js';
import type { Schema } from '../validate/schema.js';
import { localPath } from './paths.js';

const MOST_SETS = 32;

/** Compiles each set of hints once, even if it fails. */
export class HintedSchemas {
  readonly #sets = new Recent<string, Schema[] | XmlError>(MOST_SETS, (set) => {
    if (Array.isArray(set)) for (const schema of set) schema.dispose();
  });

  constructor(private readonly options: Pick<ReadOptions, 'resolver' | 'limits'>) {}

  #compile(hints: readonly SchemaHint[]): Schema[] | XmlError {
    try {
      return compileHints(hints, this.options);
    } catch (error) {
      if (error instanceof XmlError) return error;
      throw error;
    }
  }

  /** The result is good until the next call. */
  get(hints: readonly SchemaHint[]): Schema[] | XmlError {
    const key = JSON.stringify(hints.map(({ by, url, namespace }) => [by, url, namespace]));
    return this.#sets.get(key) ?? this.#sets.add(key, this.#compile(hints));
  }

  dispose(): void {
    this.#sets.clear();
  }
}

/**
 * What to report on the document at `url` when its `hints` gave `error`. A document that its DTD has
 * judged often names a schema on the web as well, which is then only worth a warning.
 */
export function hintFailure(
  error: XmlError,
  hints: readonly SchemaHint[],
  url: string,
  wasJudged: boolean,
): Diagnostic[] {
  const at = { url, line: hints[0]?.line ?? 1, code: CODES.notRead };
  const causes = error.diagnostics.filter(({ severity }) => severity !== 'warning');
  if (causes.length > 0)
    return [
      { severity: 'error', message: 'The schema that it names does not compile', ...at },
      ...causes,
    ];
  const isRemote =
    error instanceof XmlResourceError && hints.every((hint) => localPath(hint.url) === undefined);
  return [{ severity: wasJudged && isRemote ? 'warning' : 'error', message: error.message, ...at }];
}

export function unsupportedHint({ url: schema, line }: SchemaHint, url: string): Diagnostic {
  const message = `"${schema}" was not applied: it is neither a DTD, an XSD nor RELAX NG`;
  return { severity: 'warning', message, code: CODES.notRead, url, line };
}
