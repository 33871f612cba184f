// The grammars that a document names at its start.
import { XmlResourceError } from '../base/errors.js';
import type { ReadOptions, ResourceRequest, Source } from '../base/source.js';
import { resolveLocation } from '../base/url.js';
import { Job } from '../engine/job.js';
import {
  RELAXNG_NAMESPACE,
  XSD_NAMESPACE,
  XSI_NAMESPACE,
  type SchemaFile,
} from '../engine/schema/files.js';
import { readProlog, rootAttribute, type Prolog } from '../engine/schema/prolog.js';
import { compileAnySchema } from './any-schema.js';
import type { Schema } from './schema.js';

/** One schema that a document names. Plain data. */
export interface SchemaHint {
  readonly by: 'xsi:schemaLocation' | 'xsi:noNamespaceSchemaLocation' | 'xml-model';
  /** Resolved against the document. */
  readonly url: string;
  /** The namespace that xsi:schemaLocation pairs it with. */
  readonly namespace?: string;
  readonly line: number;
}

export interface NamedGrammars {
  /** `undefined` when the input ends, or is not well-formed, before its first tag does. */
  readonly root: { readonly name: string; readonly namespace: string | undefined } | undefined;
  readonly doctype:
    | {
        readonly name: string;
        readonly publicId: string | undefined;
        readonly systemId: string | undefined;
      }
    | undefined;
  readonly hints: readonly SchemaHint[];
  /** The `<?xml-model?>` schemas that say they are in another language, such as Schematron. */
  readonly unsupported: readonly SchemaHint[];
}

const ENTITIES: Partial<Record<string, string>> = {
  amp: '&',
  lt: '<',
  gt: '>',
  quot: '"',
  apos: "'",
};

function unescape(value: string): string {
  return value.replace(/&(#x[\da-fA-F]+|#\d+|\w+);/g, (whole, name: string) => {
    if (!name.startsWith('#'))
      return Object.hasOwn(ENTITIES, name) ? String(ENTITIES[name]) : whole;
    const code = Number(`0${name.slice(1)}`);
    return code > 0 && code <= 0x10ffff ? String.fromCodePoint(code) : whole;
  });
}

function pseudoAttributes(data: string): Map<string | undefined, string> {
  const pairs = data.matchAll(/\s*([^\s=]+)\s*=\s*("[^"]*"|'[^']*')/gy);
  return new Map(
    Array.from(pairs, ([, name, quoted = '']) => [name, unescape(quoted.slice(1, -1))]),
  );
}

function instanceHints(prolog: Prolog, base: string | undefined): SchemaHint[] {
  const line = prolog.root?.line ?? 1;
  const hints: SchemaHint[] = [];
  const words = rootAttribute(prolog, 'schemaLocation', XSI_NAMESPACE)?.match(/[^ \t\n\r]+/g) ?? [];
  for (let i = 0; i < words.length; i += 2) {
    const [namespace = '', location] = words.slice(i, i + 2);
    // A location without its namespace is a common slip, and can mean nothing else.
    const url = resolveLocation(location ?? namespace, base);
    if (hints.every((hint) => hint.namespace !== namespace))
      hints.push({ by: 'xsi:schemaLocation', url, line, ...(location && { namespace }) });
  }
  const location = rootAttribute(prolog, 'noNamespaceSchemaLocation', XSI_NAMESPACE)?.trim();
  if (location)
    hints.push({ by: 'xsi:noNamespaceSchemaLocation', url: resolveLocation(location, base), line });
  return hints;
}

/** `start` may be cut off anywhere after the first start tag. No other file is read. */
export function namedGrammars(
  start: Source,
  options: Pick<ReadOptions, 'url' | 'encoding' | 'limits'> = {},
): NamedGrammars {
  const base = options.url?.toString();
  const prolog = readProlog(start, options);
  const hints: SchemaHint[] = [];
  const unsupported: SchemaHint[] = [];
  for (const { name, value, line } of prolog.instructions) {
    const model = name === 'xml-model' ? pseudoAttributes(value) : undefined;
    const href = model?.get('href');
    // A model in a group counts only when that group is asked for.
    if (!model || !href || model.get('group')) continue;
    const language = model.get('schematypens') ?? XSD_NAMESPACE;
    const isKnown = language === XSD_NAMESPACE || language === RELAXNG_NAMESPACE;
    (isKnown ? hints : unsupported).push({
      by: 'xml-model',
      url: resolveLocation(href, base),
      line,
    });
  }
  const { root, doctype } = prolog;
  return {
    root: root && { name: root.name, namespace: root.namespace || undefined },
    doctype: doctype && {
      name: doctype.name,
      publicId: doctype.namespace || undefined,
      systemId: doctype.value || undefined,
    },
    hints: [...hints, ...instanceHints(prolog, base)],
    unsupported,
  };
}

function readHint(job: Job, { by, url, namespace, line }: SchemaHint): SchemaFile {
  const request: ResourceRequest = { url, kind: 'schema' };
  if (namespace !== undefined) request.namespace = namespace;
  const fetched = job.fetch(request);
  if (fetched.status === 'found') return { url: fetched.url, content: fetched.content };
  throw new XmlResourceError(
    `Could not read the schema "${url}", which ${by} names: ${fetched.reason}`,
    { at: { line, ...(job.url !== undefined && { url: job.url }) } },
  );
}

/**
 * Compiles each `<?xml-model?>` schema, and the XSDs of the xsi attributes as one set. The document
 * has to be valid against all of the result. `options.url` is the document's.
 *
 * @throws XmlResourceError if one cannot be read, and XmlSchemaError if one does not compile.
 */
export function compileHints(
  hints: readonly SchemaHint[],
  options: Pick<ReadOptions, 'url' | 'resolver' | 'limits'>,
): Schema[] {
  const job = new Job(options);
  const set = hints.filter(({ by }) => by !== 'xml-model');
  const models = hints.filter(({ by }) => by === 'xml-model').map((hint) => [hint]);
  const schemas: Schema[] = [];
  try {
    for (const group of set.length > 0 ? [...models, set] : models) {
      const files = group.map((hint) => readHint(job, hint));
      schemas.push(compileAnySchema(files, options));
    }
    return schemas;
  } catch (error) {
    for (const schema of schemas) schema.dispose();
    throw error;
  }
}
