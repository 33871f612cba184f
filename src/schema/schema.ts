import type { Diagnostic } from '../base/diagnostic.js';
import { DISPOSE } from '../base/dispose.js';
import { XmlDisposedError } from '../base/errors.js';
import type { ReadOptions } from '../base/source.js';
import { OWN_DTD } from '../engine/dtd.js';
import { everyOne } from '../engine/every-one.js';
import type { Validator } from '../engine/validator.js';

/** The options of compiling an XSD, a RELAX NG or a Schematron schema. */
export interface CompileOptions extends ReadOptions {
  /** Refuses a schema that breaks any rule of its language, even one that validation can do without. */
  strict?: boolean | undefined;
}

const NOUNS = {
  dtd: 'DTD',
  xsd: 'XSD',
  relaxng: 'RELAX NG schema',
  schematron: 'Schematron schema',
};

/** A compiled schema in any language. It serves any number of documents. */
export abstract class Schema implements Disposable {
  abstract readonly type: 'dtd' | 'xsd' | 'relaxng' | 'schematron';
  /** The warnings of compiling it. */
  readonly diagnostics: readonly Diagnostic[] = [];
  #validator: Validator | undefined;
  readonly #free: (() => void) | undefined;

  /** @internal `free` releases what it holds in a heap. */
  protected constructor(validator: Validator, free?: () => void) {
    this.#validator = validator;
    this.#free = free;
  }

  /** @internal */
  get validator(): Validator {
    if (this.#validator) return this.#validator;
    throw new XmlDisposedError(`This ${NOUNS[this.type]} was disposed`);
  }

  /** @internal The validator for the option `applyDefaults`, in a language that has defaults. */
  get filler(): Validator | undefined {
    return undefined;
  }

  /** Frees it at once. A second call does nothing. */
  dispose(): void {
    this.#validator = undefined;
    this.#free?.();
  }

  [DISPOSE](): void {
    this.dispose();
  }
}

/** @internal The validators of the option `schema`. */
export function validatorsOf(schema: Schema | readonly Schema[]): Validator[] {
  return [schema].flat().map((each) => {
    if (each instanceof Schema) return each.validator;
    throw new TypeError(
      'A schema must be compiled first, by Dtd.compile, Xsd.compile, RelaxNg.compile, Schematron.compile or loadSchema',
    );
  });
}

/** @internal The same as one. Without the option, a document is judged by its own DTD. */
export function validatorOf(schema: Schema | readonly Schema[] | undefined): Validator {
  if (schema === undefined) return OWN_DTD;
  return schema instanceof Schema ? schema.validator : everyOne(validatorsOf(schema));
}
