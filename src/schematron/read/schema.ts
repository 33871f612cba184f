// From a file to the one `schema` element that it stands for.
import { RELAXNG_NAMESPACE, SCHEMATRON_NAMESPACES, XSD_NAMESPACE } from '../../base/namespaces.js';
import { readProlog } from '../../engine/prolog-reader.js';
import type { Compilation, SchemaFile } from '../../grammar/compilation.js';
import type { PlainElement } from '../../grammar/plain-xml.js';
import { isCompactSyntax } from '../../relaxng/detect.js';
import { readSchemaFiles } from '../../relaxng/index.js';
import { FAULTS } from '../codes.js';
import { SchemaElement, tagOf } from './element.js';
import { embeddedSchema, xsdFiles } from './embedded.js';
import { SchemaFiles } from './files.js';
import { checkStructure } from './structure.js';

export interface Schema {
  readonly element: SchemaElement;
  /** The value of `queryBinding`, or the default. */
  readonly binding: string;
}

/** Embedded rules can seldom name a binding. Those of ISO's namespace are mostly in XPath 2.0. */
function gather(
  roots: readonly PlainElement[],
  files: SchemaFiles,
  compilation: Compilation,
): Schema | undefined {
  const [main] = roots;
  if (!main) return undefined;
  const element = embeddedSchema(roots, files) ?? new SchemaElement(main, [], 'schema');
  if (element.content.length === 0)
    compilation.lapse(FAULTS.schema, 'The schema has no Schematron rules embedded in it', main);
  const isOld = element.source.name.namespace === SCHEMATRON_NAMESPACES[1];
  return { element, binding: element.token('queryBinding') ?? (isOld ? 'xslt' : 'xslt2') };
}

function find(file: SchemaFile, compilation: Compilation): Schema | undefined {
  const files = new SchemaFiles(compilation);
  const namespace = readProlog(file.content, { encoding: file.encoding }).root?.namespace;
  if (namespace === undefined ? isCompactSyntax(file) : namespace === RELAXNG_NAMESPACE)
    return gather(readSchemaFiles(file, compilation), files, compilation);
  const root = compilation.readXml(file);
  if (!root) return undefined;
  files.add(root);
  if (namespace === XSD_NAMESPACE) return gather(xsdFiles(root, files), files, compilation);
  // A module that is made to be included holds one pattern.
  if (tagOf(root) === 'pattern') return gather([root], files, compilation);
  if (tagOf(root) === 'schema') {
    const element = files.expand(root)[0] as SchemaElement;
    return { element, binding: element.token('queryBinding') ?? 'xslt' };
  }
  const wanted = `"schema" in the namespace ${SCHEMATRON_NAMESPACES[0] ?? ''}`;
  compilation.error(FAULTS.schema, `The root is "${root.name.qualified}", not ${wanted}`, root);
  return undefined;
}

/** `undefined` after an error. */
export function readSchema(file: SchemaFile, compilation: Compilation): Schema | undefined {
  const schema = find(file, compilation);
  if (schema) checkStructure(schema.element, compilation);
  return compilation.hasErrors ? undefined : schema;
}
