// The schemas and documents of the suite `real`.
import { join } from 'node:path';
import { manifestOf, unpackSuite } from '../../conformance/archives.js';

/** The paths of one case. */
export async function realCase(id: string): Promise<{ schema: string; documents: string[] }> {
  const folder = await unpackSuite('real');
  const cases = manifestOf(folder) as {
    id: string;
    schemas: [string];
    documents: { file: string }[];
  }[];
  const found = cases.find((each) => each.id === id);
  if (!found) throw new Error(`The suite has no case ${id}`);
  return {
    schema: join(folder, found.schemas[0]),
    documents: found.documents.map(({ file }) => join(folder, file)),
  };
}
