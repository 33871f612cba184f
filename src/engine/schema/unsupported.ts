// Tells a schema in a language that libxml2 lacks from one that is merely faulty.
import { Job } from '../job.js';
import { readPlainXml } from '../plain-xml.js';
import { XSD_NAMESPACE } from '../../base/namespaces.js';
import type { SchemaFile } from '../../grammar/compilation.js';

const NEW_ELEMENTS =
  /^(?:assert|assertion|alternative|openContent|defaultOpenContent|override|explicitTimezone)$/;
const NEW_ATTRIBUTES =
  /^(?:defaultAttributes(?:Apply)?|xpathDefaultNamespace|notNamespace|notQName|inheritable)$/;
const NEW_TYPES = /^xsd?:(?:dateTimeStamp|dayTimeDuration|yearMonthDuration|anyAtomicType|error)$/;

/** The first thing in a well-formed XSD that only version 1.1 has. */
function newFeatureIn(file: SchemaFile): string | undefined {
  let declared: string | undefined;
  const waiting = [readPlainXml(new Job(), file) ?? []].flat();
  for (const element of waiting) {
    const { namespace, localName: name } = element.name;
    for (const child of element.children) waiting.push(child);
    if (namespace !== XSD_NAMESPACE) continue;
    if (NEW_ELEMENTS.test(name)) return `xs:${name}`;
    for (const { name: attribute, value } of element.attributes) {
      const key = attribute.qualified;
      if (NEW_ATTRIBUTES.test(key)) return `the attribute ${key}`;
      if (/^(?:type|base|itemType)$/.test(key) && NEW_TYPES.test(value)) return `the type ${value}`;
      if (key.endsWith(':minVersion') && Number(value) > 1) declared ??= `${key}="${value}"`;
    }
  }
  return declared;
}

/** What to say of an XSD file that did not compile, if it is written for XSD 1.1. */
export function describeXsd11(file: SchemaFile): string | undefined {
  const feature = newFeatureIn(file);
  return feature && `This schema is XSD 1.1, as it uses ${feature}, and only XSD 1.0 is supported`;
}
