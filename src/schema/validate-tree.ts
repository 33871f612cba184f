import type { Report } from '../base/diagnostic.js';
import type { Limits } from '../base/limits.js';
import type { DocumentOwner, NodeHandle } from '../engine/document-owner.js';
import { everyOne } from '../engine/every-one.js';
import { Job } from '../engine/job.js';
import { validateTree } from '../engine/validator.js';
import { validatorOf, type Schema } from './schema.js';

export interface ValidateTreeOptions {
  /** Writes the default values of an XSD's attributes and empty elements into the tree. */
  applyDefaults?: boolean | undefined;
  limits?: Partial<Limits> | undefined;
}

/** The work of `doc.validate` and `element.validate`. */
export function validateNode(
  owner: DocumentOwner,
  element: NodeHandle | undefined,
  schema: Schema | readonly Schema[] | undefined,
  options: ValidateTreeOptions = {},
): Report {
  const validator = validatorOf(schema);
  const job = new Job({ limits: options.limits }, true);
  if (options.applyDefaults) {
    const schemas = [schema ?? []].flat();
    if (!schemas.some(({ filler }) => filler))
      throw new TypeError('The option applyDefaults needs an Xsd');
    const filler = everyOne(schemas.map((each) => each.filler ?? each.validator));
    return job.toReport(() => {
      owner.edit(() => validateTree(job, filler, owner, element), job);
    });
  }
  return job.toReport(() => {
    for (const { kind, diagnostic } of validator.usesOwnDtd ? owner.dtdFaults : []) {
      const severity = kind === 'resource' ? 'error' : diagnostic.severity;
      job.findings.add(kind, severity, diagnostic.code, diagnostic.message, diagnostic);
    }
    validateTree(job, validator, owner, element);
  });
}
