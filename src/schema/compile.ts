// What the schemas that are written in XML have in common.
import type { Diagnostic } from '../base/diagnostic.js';
import { checkSource, type ReadOptions, type Source } from '../base/source.js';
import { acquireHeap } from '../engine/heap-pool.js';
import { Job } from '../engine/job.js';
import type { Resident } from '../engine/resident.js';
import { residentSchema } from '../engine/schema/compile.js';
import type { SchemaFile } from '../grammar/compilation.js';
import type { Language, SchemaSources } from '../engine/schema/files.js';
import { recording, snapshot } from '../resolve/recording.js';

export interface Compiled {
  readonly resident: Resident;
  readonly warnings: readonly Diagnostic[];
  /** The namespaces for which the resolver has found a file. */
  readonly imported: readonly string[];
}

/** A file that the caller cannot change afterwards. */
export function schemaFile(source: Source, { url, encoding }: ReadOptions): SchemaFile {
  return {
    url: new Job({ url }).url,
    content: snapshot(checkSource(source, 'The schema')),
    encoding,
  };
}

/** Compiles at once, and keeps every file that it has read for the next heap. */
export function compileSchema(
  language: Language,
  sources: SchemaSources,
  options: ReadOptions,
): Compiled {
  const files = recording(options.resolver);
  const warnings: Diagnostic[] = [];
  const kept = { limits: { ...options.limits }, resolver: files.resolver };
  const resident = residentSchema(language, sources, kept, warnings);
  resident.use(acquireHeap(), () => {
    files.seal();
  });
  return { resident, warnings, imported: files.imported };
}

/** Frees the result of a round that lacked a file. */
export function discard(schema: { dispose(): void }): void {
  schema.dispose();
}
