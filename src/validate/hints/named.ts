// The grammars that a document names at its start.
import {
  RELAXNG_NAMESPACE,
  SCHEMATRON_NAMESPACES,
  XSD_NAMESPACE,
  XSI_NAMESPACE,
} from '../../base/namespaces.js';
import type { ReadOptions, Source } from '../../base/source.js';
import { resolveLocation } from '../../base/url.js';
import { readProlog, rootAttribute } from '../../engine/prolog-reader.js';

/** One schema that a document names. Plain data. */
export interface SchemaHint {
  readonly by: 'xsi:schemaLocation' | 'xsi:noNamespaceSchemaLocation' | 'xml-model';
  /** Resolved against the document. */
  readonly url: string;
  /** The namespace that xsi:schemaLocation pairs it with. */
  readonly namespace?: string;
  /** It asks for Schematron, and so for the rules that an XSD or a RELAX NG schema has embedded. */
  readonly wantsRules?: true;
  /** The phase of Schematron that it asks for. */
  readonly phase?: string;
  /** The file that holds it, where that is not the document itself. */
  readonly file?: string;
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
  /** Each `<?xml-model?>` for another language, such as NVDL. One that lacks `href` has the `url` ''. */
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

/** The namespace that an xsi hint is for, with '' for none. `undefined` if it does not say. */
export function namespaceOf({ by, namespace }: SchemaHint): string | undefined {
  return by === 'xsi:noNamespaceSchemaLocation' ? '' : namespace;
}

/** The hints of one element, whose xsi attributes `attribute` gives. The first for a namespace counts. */
export function instanceHints(
  attribute: (localName: string) => string | undefined,
  base: string | undefined,
  line: number,
): SchemaHint[] {
  const hints = new Map<string, SchemaHint>();
  const words = attribute('schemaLocation')?.match(/[^ \t\n\r]+/g) ?? [];
  for (let i = 0; i < words.length; i += 2) {
    const [namespace = '', location] = words.slice(i, i + 2);
    // A location without its namespace is a common slip, and can mean nothing else.
    const url = resolveLocation(location ?? namespace, base);
    if (!hints.has(namespace))
      hints.set(namespace, { by: 'xsi:schemaLocation', url, line, ...(location && { namespace }) });
  }
  const location = attribute('noNamespaceSchemaLocation')?.trim();
  if (location)
    hints.set('', {
      by: 'xsi:noNamespaceSchemaLocation',
      url: resolveLocation(location, base),
      line,
    });
  return [...hints.values()];
}

/** `start` may be cut off anywhere after the first start tag. No other file is read. */
export function namedGrammars(
  start: Source,
  options: Pick<ReadOptions, 'url' | 'encoding' | 'limits'> = {},
): NamedGrammars {
  const base = options.url?.toString();
  const prolog = readProlog(start, { encoding: options.encoding, limits: options.limits });
  const hints: SchemaHint[] = [];
  const unsupported: SchemaHint[] = [];
  for (const { name, value, line } of prolog.instructions) {
    const model = name === 'xml-model' ? pseudoAttributes(value) : undefined;
    const href = model?.get('href');
    // A model in a group counts only when that group is asked for.
    if (!model || model.get('group')) continue;
    if (!href) {
      unsupported.push({ by: 'xml-model', url: '', line });
      continue;
    }
    const language = model.get('schematypens') ?? XSD_NAMESPACE;
    const wantsRules = SCHEMATRON_NAMESPACES.includes(language);
    const phase = model.get('phase');
    const isKnown = wantsRules || language === XSD_NAMESPACE || language === RELAXNG_NAMESPACE;
    (isKnown ? hints : unsupported).push({
      by: 'xml-model',
      url: resolveLocation(href, base),
      line,
      ...(wantsRules && { wantsRules }),
      ...(phase && { phase }),
    });
  }
  const { root, doctype } = prolog;
  // The external subset, which is not read here, may be what declares the prefix.
  const xsi = (name: string): string | undefined =>
    rootAttribute(prolog, name, XSI_NAMESPACE) ??
    (doctype?.value ? rootAttribute(prolog, name, 'xsi') : undefined);
  return {
    root: root && { name: root.name, namespace: root.namespace || undefined },
    doctype: doctype && {
      name: doctype.name,
      publicId: doctype.namespace || undefined,
      systemId: doctype.value || undefined,
    },
    hints: [...hints, ...instanceHints(xsi, base, root?.line ?? 1)],
    unsupported,
  };
}
