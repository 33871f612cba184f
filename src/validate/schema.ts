import { DISPOSE } from '../base/dispose.js';
import { OWN_DTD } from '../engine/dtd.js';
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

/** The validator of the option `schema`. Without one, a document is judged by its own DTD. */
export function validatorOf(schema: Schema | undefined): Validator {
  if (schema === undefined) return OWN_DTD;
  if (schema instanceof Schema) return schema.validator;
  throw new TypeError(
    'A schema must be compiled first, by Dtd.compile, Xsd.compile, RelaxNg.compile or loadSchema',
  );
}
