// What the schemas that are written in XML have in common.
import { checkSource, type ReadOptions, type Source } from '../base/source.js';
import { Job } from '../engine/job.js';
import type { SchemaFile } from '../grammar/compilation.js';

/** Checks what the caller gave. */
export function schemaFile(source: Source, { url, encoding }: ReadOptions): SchemaFile {
  return {
    url: new Job({ url }).url,
    content: checkSource(source, 'The schema'),
    encoding,
  };
}

/** Frees the result of a round that lacked a file. */
export function discard(schema: { dispose(): void }): void {
  schema.dispose();
}
