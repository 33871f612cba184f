import type { Diagnostic } from '../base/diagnostic.js';
import type { AsyncOptions, AsyncSource, Source } from '../base/source.js';
import type { SchemaFile } from '../grammar/compilation.js';
import { eventValidator } from '../engine/relay/validator.js';
import { compileRelaxNg } from '../relaxng/index.js';
import { callAsync } from '../resolve/whole.js';
import { runCompiler } from './compilation.js';
import { discard, schemaFile } from './compile.js';
import { Schema, type CompileOptions } from './schema.js';

/** A RELAX NG schema in the XML syntax or the compact one. */
export class RelaxNg extends Schema {
  readonly type = 'relaxng';
  /** The path or URL that it was compiled from. */
  readonly url: string | undefined;
  /** The warnings of compiling it. */
  override readonly diagnostics: readonly Diagnostic[];

  private constructor(main: SchemaFile, options: CompileOptions) {
    const { compiled, warnings } = runCompiler(options, (compilation) =>
      compileRelaxNg(main, compilation),
    );
    super(eventValidator(compiled));
    this.url = main.url;
    this.diagnostics = warnings;
  }

  /**
   * The syntax is told by the content. What it names by `include` and `externalRef` comes from
   * `options.resolver`.
   *
   * @throws XmlSchemaError if it is faulty, or a file that it names cannot be read.
   */
  static compile(source: Source, options: CompileOptions = {}): RelaxNg {
    return new RelaxNg(schemaFile(source, options), options);
  }

  /** {@link RelaxNg.compile} for any source, and with a resolver that may be asynchronous. */
  static compileAsync(
    source: AsyncSource,
    options: AsyncOptions<CompileOptions> = {},
  ): Promise<RelaxNg> {
    return callAsync<CompileOptions, RelaxNg>(
      source,
      options,
      (...call) => RelaxNg.compile(...call),
      discard,
    );
  }
}
