import type { Diagnostic } from '../base/diagnostic.js';
import { XmlSchemaError } from '../base/errors.js';
import { type AsyncOptions, type AsyncSource, type Source } from '../base/source.js';
import { XSD_NAMESPACE } from '../base/namespaces.js';
import type { SchemaFile } from '../grammar/compilation.js';
import type { SchemaSources } from '../engine/schema/files.js';
import { readProlog, rootAttribute } from '../engine/prolog-reader.js';
import { xsdValidator } from '../engine/schema/validators.js';
import type { Validator } from '../engine/validator.js';
import { locationOf, readAll } from '../resolve/chunks.js';
import { withAsyncResolver } from '../resolve/retry.js';
import { callAsync } from '../resolve/whole.js';
import { compileSchema, discard, schemaFile } from './compile.js';
import { Schema, type CompileOptions } from './schema.js';

/** One XSD of a set. With a `url`, diagnostics name it and its references start from it. */
export type XsdMember<Content = Source> =
  Content | { readonly url?: string | URL | undefined; readonly content: Content };

function isList(value: unknown): value is readonly unknown[] {
  return Array.isArray(value);
}

function unwrap<Content>(member: XsdMember<Content>): {
  readonly url?: string | URL | undefined;
  readonly content: Content;
} {
  const isWrapped = typeof member === 'object' && member !== null && 'content' in member;
  return isWrapped ? member : { content: member };
}

/** The sources of an XSD that imports each of `files`, or else of the only one. */
function sourcesOf(files: readonly SchemaFile[], { limits }: CompileOptions): SchemaSources {
  const given = new Map<string | undefined, SchemaFile>();
  for (const file of files) {
    const prolog = readProlog(file.content, { encoding: file.encoding, limits });
    // Compiling it alone says what is wrong with it.
    if (!prolog.root) return { main: file };
    const namespace = rootAttribute(prolog, 'targetNamespace');
    const other = given.get(namespace);
    if (other && (other.url === undefined || other.url !== file.url)) {
      const which = namespace === undefined ? 'no namespace' : `the namespace "${namespace}"`;
      const names = [other, file].map(({ url }) => url ?? 'one without a url').join(' and ');
      throw new XmlSchemaError(
        `Two XSDs of a set are for ${which} (${names}): give one that includes the other`,
        { at: { line: prolog.root.line, ...(file.url !== undefined && { url: file.url }) } },
      );
    }
    given.set(namespace, file);
  }
  const [first] = given.values();
  if (!first) throw new TypeError('A set needs at least one XSD');
  if (given.size === 1) return { main: first, given };
  const imports = [...given.keys()].map((namespace) => {
    const escaped = namespace?.replace(/[&<"\s]/g, (mark) => `&#${mark.charCodeAt(0)};`);
    return escaped === undefined ? '<import/>' : `<import namespace="${escaped}"/>`;
  });
  const content = `<schema xmlns="${XSD_NAMESPACE}" targetNamespace="urn:xmlwrap:set">${imports.join('')}</schema>`;
  return { main: { url: undefined, content }, given };
}

/** A W3C XML Schema, version 1.0. */
export class Xsd extends Schema {
  readonly type = 'xsd';
  /** The path or URL that it was compiled from. A set has none. */
  readonly url: string | undefined;
  /** The warnings of compiling it. */
  override readonly diagnostics: readonly Diagnostic[];

  /** @internal The namespaces that it has a file for, with '' for none. */
  readonly namespaces: ReadonlySet<string>;

  readonly #filler: Validator;

  private constructor(sources: SchemaSources, options: CompileOptions) {
    const { resident, warnings, imported } = compileSchema('xsd', sources, options);
    super(xsdValidator(resident), () => resident.dispose());
    this.#filler = xsdValidator(resident, true);
    this.namespaces = new Set(
      [...(sources.given?.keys() ?? []), ...imported].map((each) => each ?? ''),
    );
    this.url = sources.main.url;
    this.diagnostics = warnings;
  }

  /** @internal */
  override get filler(): Validator {
    return this.#filler;
  }

  /**
   * Compiles one XSD, or a set of them for different namespaces. What they import, include and
   * redefine comes from the set, or else from `options.resolver`.
   *
   * @throws XmlSchemaError if one is faulty, or a file that it names cannot be read.
   */
  static compile(source: Source | readonly XsdMember[], options: CompileOptions = {}): Xsd {
    const files = isList(source)
      ? source
          .map(unwrap)
          .map(({ content, url }) => schemaFile(content, { url, encoding: options.encoding }))
      : [schemaFile(source, options)];
    return new Xsd(sourcesOf(files, options), options);
  }

  /** {@link Xsd.compile} for any source, and with a resolver that may be asynchronous. */
  static async compileAsync(
    source: AsyncSource | readonly XsdMember<AsyncSource>[],
    options: AsyncOptions<CompileOptions> = {},
  ): Promise<Xsd> {
    if (!isList(source))
      return callAsync<CompileOptions, Xsd>(
        source,
        options,
        (...call) => Xsd.compile(...call),
        discard,
      );
    const members = await Promise.all(
      source.map(unwrap).map(async ({ content, url }) => ({
        url: url ?? locationOf(content),
        content: await readAll(content, options.signal),
      })),
    );
    return withAsyncResolver(
      options,
      (resolver) => Xsd.compile(members, { ...options, resolver }),
      discard,
    );
  }
}
