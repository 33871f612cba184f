import type { Diagnostic } from '../../base/diagnostic.js';
import { XmlError } from '../../base/errors.js';
import type { Schema } from '../../schema/schema.js';
import { classOf } from '../languages.js';
import { namespaceOf, type SchemaHint } from './named.js';

/** What came of one `<?xml-model?>`, or of all the xsi hints together. */
export interface Outcome {
  /** Those that could be read. */
  readonly hints: readonly SchemaHint[];
  readonly schema: Schema | XmlError | undefined;
  readonly unread: readonly { readonly hint: SchemaHint; readonly reason: string }[];
  /** What the resolver warned of on the way. */
  readonly warnings: readonly Diagnostic[];
}

export function compiled({ schema }: Outcome): Schema | undefined {
  return schema instanceof XmlError ? undefined : schema;
}

/** Whether the schema has a file for the hint's namespace already, so that Xerces would not follow it. */
export function covers(schema: Schema | undefined, hint: SchemaHint): boolean {
  const namespace = namespaceOf(hint);
  const isXsd = schema?.type === 'xsd' && schema instanceof classOf('xsd');
  return isXsd && namespace !== undefined && schema.namespaces.has(namespace);
}
