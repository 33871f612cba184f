import type { Diagnostic } from '../base/diagnostic.js';
import { checkSource, type AsyncOptions, type AsyncSource, type Source } from '../base/source.js';
import { eventValidator } from '../engine/relay/validator.js';
import type { Validator } from '../engine/validator.js';
import type { SchemaFile } from '../grammar/compilation.js';
import { locationOf, readAll } from '../resolve/chunks.js';
import { withAsyncResolver } from '../resolve/retry.js';
import { callAsync } from '../resolve/whole.js';
import { compileXsd } from '../xsd/index.js';
import { runCompiler } from './compilation.js';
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

/** A W3C XML Schema, version 1.0. */
export class Xsd extends Schema {
  readonly type = 'xsd';
  /** The path or URL that it was compiled from. A set has none. */
  readonly url: string | undefined;
  /** The warnings of compiling it. */
  override readonly diagnostics: readonly Diagnostic[];

  /** @internal The namespaces that it has a file for, with '' for none. */
  readonly namespaces: ReadonlySet<string>;

  #filler: Validator | undefined;

  private constructor(files: readonly SchemaFile[], options: CompileOptions) {
    const { compiled, warnings } = runCompiler(options, (compilation) =>
      compileXsd(compilation, files, options.resolver !== undefined),
    );
    super(eventValidator(compiled.validator));
    this.#filler = eventValidator(compiled.filler);
    this.namespaces = compiled.namespaces;
    this.url = files.length === 1 ? files[0]?.url : undefined;
    this.diagnostics = warnings;
  }

  /** @internal */
  override get filler(): Validator | undefined {
    return this.#filler;
  }

  override dispose(): void {
    this.#filler = undefined;
    super.dispose();
  }

  /**
   * Compiles one XSD, or a set of them. What they import, include and
   * redefine comes from the set, or else from `options.resolver`.
   *
   * @throws XmlSchemaError if one is faulty, or a file that it needs cannot be read.
   */
  static compile(source: Source | readonly XsdMember[], options: CompileOptions = {}): Xsd {
    const members = isList(source) ? source.map(unwrap) : [{ url: options.url, content: source }];
    if (members.length === 0) throw new TypeError('A set needs at least one XSD');
    const files = members.map(({ content, url }) => ({
      url: url?.toString(),
      content: checkSource(content, 'The schema'),
      encoding: options.encoding,
    }));
    return new Xsd(files, options);
  }

  /** {@link Xsd.compile} for any source, and with a resolver that may be asynchronous. */
  static async compileAsync(
    source: AsyncSource | readonly XsdMember<AsyncSource>[],
    options: AsyncOptions<CompileOptions> = {},
  ): Promise<Xsd> {
    if (!isList(source))
      return callAsync<CompileOptions, Xsd>(source, options, (...call) => Xsd.compile(...call));
    const members = await Promise.all(
      source.map(unwrap).map(async ({ content, url }) => ({
        url: url ?? locationOf(content),
        content: await readAll(content, options.signal),
      })),
    );
    return withAsyncResolver(options, (resolver) => Xsd.compile(members, { ...options, resolver }));
  }
}
