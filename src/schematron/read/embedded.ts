// Gathers the rules that stand within an XSD or a RELAX NG schema into one schema.
import { XSD_NAMESPACE } from '../../base/namespaces.js';
import type { PlainElement } from '../../grammar/plain-xml.js';
import { SchemaElement, tagOf } from './element.js';
import type { SchemaFiles } from './files.js';

const XSD_REFERENCES = ['include', 'redefine', 'import'];

/** The roots of an XSD and of all that it names. An import is a hint, and may be missing. */
export function xsdFiles(main: PlainElement, files: SchemaFiles): PlainElement[] {
  const roots = new Set([main]);
  for (const root of roots)
    for (const child of root.children) {
      const { namespace, localName } = child.name;
      const location = child.attribute('schemaLocation')?.trim();
      if (namespace !== XSD_NAMESPACE || !XSD_REFERENCES.includes(localName) || !location) continue;
      const named = files.read(location, child, localName === 'import');
      if (named) roots.add(named);
    }
  return [...roots];
}

/** The outermost elements of Schematron and XSLT. Documentation may quote rules that do not apply. */
function outermost(element: PlainElement): PlainElement[] {
  if (tagOf(element) !== '') return [element];
  return element.name.localName === 'documentation' ? [] : element.children.flatMap(outermost);
}

/** A rule that stands alone is a pattern of its own. */
export function embeddedSchema(
  roots: readonly PlainElement[],
  files: SchemaFiles,
): SchemaElement | undefined {
  const found = roots.flatMap(outermost);
  const content = found
    .flatMap((each) => files.expand(each))
    .flatMap((each) => {
      if (typeof each === 'string') return [];
      if (each.tag === 'schema') return each.content;
      return each.tag === 'rule'
        ? new SchemaElement(each.source, [each], each.isAbstract ? 'rules' : 'pattern')
        : each;
    });
  const head = found.find((each) => tagOf(each) === 'schema') ?? found[0];
  return head && new SchemaElement(head, content, 'schema');
}
