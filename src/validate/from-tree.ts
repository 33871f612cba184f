// Schemas from documents that are parsed already, as the libxmljs APIs take them.
import type { ReadOptions } from '../base/source.js';
import type { DocumentOwner } from '../engine/document-owner.js';
import type { Resident } from '../engine/resident.js';
import type { Language } from '../engine/schema/compile.js';
import { linesOf } from '../engine/schema/lines.js';
import {
  relaxNgValidator,
  schematronValidator,
  xsdValidator,
} from '../engine/schema/validators.js';
import type { Validator } from '../engine/validator.js';
import { serializeToString } from '../tree/serialize.js';
import { compileSchema, schemaFile } from './compile.js';

const VALIDATORS = {
  xsd: xsdValidator,
  relaxng: relaxNgValidator,
  schematron: schematronValidator,
};

/**
 * Compiles a document as it stands now, with the lines that it was parsed with. As in libxml2, an
 * import that is missing is skipped. `resident.dispose()` frees the result.
 *
 * @throws XmlSchemaError
 * @internal
 */
export function compileTree(
  language: Language,
  owner: DocumentOwner,
  options: ReadOptions,
): { resident: Resident; validator: Validator } {
  const file = schemaFile(serializeToString(owner, undefined, {}), { url: options.url });
  const main = { ...file, lines: linesOf(owner) };
  const { resident } = compileSchema(language, { main, isLenient: true }, options);
  return { resident, validator: VALIDATORS[language](resident) };
}
