import { DISPOSE } from '../base/dispose.js';
import { OWN_DTD } from '../engine/dtd.js';
import { everyOne } from '../engine/every-one.js';
import type { Resident } from '../engine/resident.js';
import type { Validator } from '../engine/validator.js';

/** A compiled DTD, XSD or RELAX NG schema. It serves any number of documents. */
export abstract class Schema implements Disposable {
  abstract readonly type: 'dtd' | 'xsd' | 'relaxng';
  /** @internal */
  readonly resident: Resident;
  /** @internal */
  readonly validator: Validator;

  /** @internal */
  protected constructor(resident: Resident, validator: Validator) {
    this.resident = resident;
    this.validator = validator;
  }

  /** Frees it at once. A second call does nothing. */
  dispose(): void {
    this.resident.dispose();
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
      'A schema must be compiled first, by Dtd.compile, Xsd.compile, RelaxNg.compile or loadSchema',
    );
  });
}

/** @internal The same as one. Without the option, a document is judged by its own DTD. */
export function validatorOf(schema: Schema | readonly Schema[] | undefined): Validator {
  if (schema === undefined) return OWN_DTD;
  return schema instanceof Schema ? schema.validator : everyOne(validatorsOf(schema));
}
