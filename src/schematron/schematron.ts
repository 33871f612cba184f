import type { Diagnostic } from '../base/diagnostic.js';
import { checkString } from '../base/names.js';
import type { AsyncOptions, AsyncSource, Source } from '../base/source.js';
import type { SvrlListener } from '../base/svrl.js';
import type { SchemaFile } from '../grammar/compilation.js';
import { callAsync } from '../resolve/whole.js';
import { runCompiler } from '../schema/compilation.js';
import { discard, schemaFile } from '../schema/compile.js';
import { Schema, type CompileOptions } from '../schema/schema.js';
import { asLimit } from '../xpath2/error.js';
import { compileSchema } from './compile/schema.js';
import { readSchema } from './read/schema.js';
import { Documents } from './run/documents.js';
import { rulesValidator } from './run/validator.js';

export interface SchematronOptions extends CompileOptions {
  /** The id of the phase whose patterns apply, or `#ALL`. Default: the schema's `defaultPhase`, or else all. */
  phase?: string | undefined;
  /** @internal */
  onSvrl?: SvrlListener | undefined;
}

/** The rules of an ISO Schematron schema, in XPath 1.0 or 2.0. */
export class Schematron extends Schema {
  readonly type = 'schematron';
  /** The path or URL that it was compiled from. */
  readonly url: string | undefined;
  /** The warnings of compiling it. */
  override readonly diagnostics: readonly Diagnostic[];

  private constructor(file: SchemaFile, options: SchematronOptions) {
    if (options.phase !== undefined) checkString(options.phase, 'The option phase');
    const { compiled, warnings } = runCompiler(options, (compilation) => {
      try {
        const schema = readSchema(file, compilation);
        const rules = schema && compileSchema(schema, options.phase, compilation);
        if (!rules) return undefined;
        const documents = new Documents(rules.program, file, compilation);
        return rulesValidator(rules, documents, compilation.limits.xpathSteps, options.onSvrl);
      } catch (error) {
        throw asLimit(error);
      }
    });
    super(compiled);
    this.url = file.url;
    this.diagnostics = warnings;
  }

  /**
   * `source` is a Schematron schema, or else an XSD or a RELAX NG schema with rules embedded in it.
   * The files that it names come from `options.resolver`.
   *
   * @throws XmlSchemaError if it is faulty, uses what is not supported, or lacks a file.
   */
  static compile(source: Source, options: SchematronOptions = {}): Schematron {
    return new Schematron(schemaFile(source, options), options);
  }

  /** {@link Schematron.compile} for any source, and with a resolver that may be asynchronous. */
  static compileAsync(
    source: AsyncSource,
    options: AsyncOptions<SchematronOptions> = {},
  ): Promise<Schematron> {
    return callAsync<SchematronOptions, Schematron>(
      source,
      options,
      (...call) => Schematron.compile(...call),
      discard,
    );
  }
}
