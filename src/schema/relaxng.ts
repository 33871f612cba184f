import type { Diagnostic } from '../base/diagnostic.js';
import type { AsyncOptions, AsyncSource, ReadOptions, Source } from '../base/source.js';
import type { SchemaFile } from '../engine/schema/files.js';
import { relaxNgValidator } from '../engine/schema/validators.js';
import { callAsync } from '../resolve/whole.js';
import { compileSchema, discard, schemaFile } from './compile.js';
import { Schema } from './schema.js';

/** A RELAX NG schema in the XML syntax. */
export class RelaxNg extends Schema {
  readonly type = 'relaxng';
  /** The path or URL that it was compiled from. */
  readonly url: string | undefined;
  /** The warnings of compiling it. */
  readonly diagnostics: readonly Diagnostic[];

  private constructor(main: SchemaFile, options: ReadOptions) {
    const { resident, warnings } = compileSchema('relaxng', { main }, options);
    super(resident, relaxNgValidator(resident));
    this.url = main.url;
    this.diagnostics = warnings;
  }

  /**
   * What it names by `include` and `externalRef` comes from `options.resolver`.
   *
   * @throws XmlSchemaError if it is faulty, or a file that it names cannot be read.
   */
  static compile(source: Source, options: ReadOptions = {}): RelaxNg {
    return new RelaxNg(schemaFile(source, options), options);
  }

  /** {@link RelaxNg.compile} for any source, and with a resolver that may be asynchronous. */
  static compileAsync(
    source: AsyncSource,
    options: AsyncOptions<ReadOptions> = {},
  ): Promise<RelaxNg> {
    return callAsync<ReadOptions, RelaxNg>(
      source,
      options,
      (...call) => RelaxNg.compile(...call),
      discard,
    );
  }
}
