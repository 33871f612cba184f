// XSD 1.0. documents/ reads a schema's files, build/ makes components of them, rules/ checks those,
// content/ runs their content models, and validate/ judges a document.
import type { Compilation, SchemaFile } from '../grammar/compilation.js';
import type { OpenValidator } from '../grammar/events.js';
import { compileComponents } from './compile.js';
import { ContentModels } from './content/models.js';
import { Assessment } from './validate/assessment.js';
import { XsdValidator } from './validate/validator.js';

export interface CompiledXsd {
  /** Those that it has a file for, with '' for none. */
  readonly namespaces: ReadonlySet<string>;
  readonly validator: OpenValidator;
  /** The same, which also adds the schema's defaults to a tree. */
  readonly filler: OpenValidator;
}

/** `undefined` after an error. Without a resolver, every file that the schema names is needed. */
export function compileXsd(
  compilation: Compilation,
  files: readonly SchemaFile[],
  hasResolver: boolean,
): CompiledXsd | undefined {
  const components = compileComponents(compilation, files, hasResolver);
  if (!components) return undefined;
  const { names, namespaces } = components;
  const models = new ContentModels(names);
  return {
    namespaces,
    validator: (reading) => new XsdValidator(models, new Assessment(names, reading), undefined),
    filler: (reading) => new XsdValidator(models, new Assessment(names, reading), reading.defaults),
  };
}
