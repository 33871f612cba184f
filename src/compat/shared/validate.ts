import type { Diagnostic } from '../../base/diagnostic.js';
import { XmlSchemaError } from '../../base/errors.js';
import { Level, ListingJob, loadFailure, rawError } from '../../engine/compat/job.js';
import { SaveValues, xmlOf } from '../../engine/compat/save/xml.js';
import type { BareTree } from '../../engine/compat/tree.js';
import type { RawError } from '../../engine/findings.js';
import type { Resident } from '../../engine/resident.js';
import { residentSchema } from '../../engine/compat/schema/compile.js';
import type { Language } from '../../engine/compat/schema/files.js';
import { linesOf } from '../../engine/compat/schema/lines.js';
import {
  relaxNgValidator,
  schematronValidator,
  xsdValidator,
} from '../../engine/compat/schema/validators.js';
import { validateTree } from '../../engine/validator.js';
import { readAnyFile } from './files.js';

export type { Language };

/** `domain` is the xmlErrorDomain of the warnings of compiling. */
const LANGUAGES = {
  xsd: { validator: xsdValidator, domain: 16 },
  relaxng: { validator: relaxNgValidator, domain: 18 },
  schematron: { validator: schematronValidator, domain: 28 },
};

interface Compiled {
  readonly language: Language;
  /** Of the schema's document. */
  readonly revision: number;
  readonly resident: Resident;
  readonly warnings: Diagnostic[];
}

/** A loop that parses its schema anew each time never lets a finalizer run, so there is a bound. */
const MOST_COMPILED = 32;
/** From the least recently used on. */
const recent = new Set<Resident>();
const compiledFrom = new WeakMap<BareTree, Compiled>();

function release(resident: Resident): void {
  recent.delete(resident);
  resident.dispose();
}

/** Without its DOCTYPE, so that compiling reads no entity that parsing has not read. */
function compile(schema: BareTree, language: Language): Compiled {
  const { root, url, owner } = schema;
  const content = root ? xmlOf(root, SaveValues.expanded) : '';
  const main = { url, content, lines: linesOf(owner) };
  const warnings: Diagnostic[] = [];
  const resident = residentSchema(language, main, { resolver: readAnyFile }, warnings);
  return { language, revision: owner.revision, resident, warnings };
}

function compiledOnce(schema: BareTree, language: Language): Compiled {
  let compiled = compiledFrom.get(schema);
  if (
    compiled?.language !== language ||
    compiled.revision !== schema.owner.revision ||
    compiled.resident.isDisposed
  ) {
    if (compiled) release(compiled.resident);
    compiledFrom.set(schema, (compiled = compile(schema, language)));
  }
  recent.delete(compiled.resident);
  recent.add(compiled.resident);
  const [oldest] = recent;
  if (oldest && recent.size > MOST_COMPILED) release(oldest);
  return compiled;
}

/** An import that was skipped comes after the failure to read it. */
function rawWarnings({ code, message, url, line }: Diagnostic, domain: number): RawError[] {
  const str1 = /at location '(.*)'\. Skipping/.exec(message)?.[1];
  const warning = rawError({
    domain,
    code,
    level: Level.warning,
    message: `${message}\n`,
    url,
    line,
    str1,
  });
  return str1 === undefined ? [warning] : [loadFailure(str1), warning];
}

/** @throws an Error with the message `refusal` if the schema does not compile. Its `cause` says why. */
export function validate(
  tree: BareTree,
  schema: BareTree,
  language: Language,
  refusal: string,
): { valid: boolean; errors: RawError[] } {
  const { resident, warnings } = compiledOnce(schema, language);
  const { validator, domain } = LANGUAGES[language];
  const job = new ListingJob();
  try {
    validateTree(job, validator(resident), tree.owner);
  } catch (cause) {
    throw cause instanceof XmlSchemaError ? new Error(refusal, { cause }) : cause;
  }
  const early = warnings.flatMap((warning) => rawWarnings(warning, domain));
  const errors = [...early, ...job.errors].map((error) => ({ ...error, column: 0 }));
  return { valid: tree.root !== undefined && !job.findings.hasErrors, errors };
}
