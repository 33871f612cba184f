// Runs the cases that give a schema, and verdicts on it and on documents.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { validate, XmlError, XmlSchemaError, type Report, type Schema } from '../../src/index.js';
import { fileResolver, loadSchema } from '../../src/node-entry.js';
import { manifestOf, unpackSuite } from './archives.js';
import { Tally } from './tally.js';

/** `disputed` marks a verdict on which Xerces contradicts the suite. */
interface Document {
  file: string;
  valid?: boolean;
  /** The ids of the assertions that must be reported, and of those that must not. */
  fires?: string[];
  silent?: string[];
  disputed?: boolean;
}

interface Case {
  id: string;
  schemas: string[];
  compiles: boolean;
  phase?: string;
  documents: Document[];
  disputed?: boolean;
}

export interface Selection {
  /** The ids of the cases to run. Default: all. */
  readonly only?: readonly string[];
  /** Why we differ, by a case's id, or for a document by that and its file, after a space. */
  readonly known?: Readonly<Record<string, string>>;
  /** The same for the disputed verdicts, which are counted apart. */
  readonly disputed?: Readonly<Record<string, string>>;
}

function faultOf({ valid, fires = [], silent = [] }: Document, report: Report): string | undefined {
  const ids = new Set(report.diagnostics.map(({ id }) => id));
  const wrong = [...fires.filter((id) => !ids.has(id)), ...silent.filter((id) => ids.has(id))];
  if (wrong.length > 0) return `wrong on ${wrong.join(', ')}`;
  if (valid === undefined || valid === report.valid) return undefined;
  return valid ? `rejected: ${report.diagnostics.at(-1)?.message ?? ''}` : 'accepted';
}

/** Schemas compile under `strict`, except for the real ones. */
export async function runSchemaCases(
  shared: string,
  name: string,
  selection: Selection = {},
): Promise<Tally[]> {
  const { only, known, disputed } = selection;
  const folder = await unpackSuite(name, shared);
  const title = only ? `${name} (${only.join(', ')})` : name;
  const tallies = [new Tally(title, known), new Tally(`${title}, disputed`, disputed)] as const;
  const files = { roots: [folder], systemCatalogs: false };
  const resolver = fileResolver(files);
  for (const each of manifestOf(folder) as Case[]) {
    const { id, schemas, compiles, phase, documents } = each;
    if (only && !only.includes(id)) continue;
    const options = { ...files, strict: name !== 'real', phase };
    let schema: Schema | undefined;
    let fault = compiles ? undefined : 'compiles';
    try {
      schema = await loadSchema(
        schemas.map((path) => join(folder, path)),
        options,
      );
    } catch (error) {
      if (!(error instanceof XmlError)) throw new Error(`${id} throws`, { cause: error });
      fault = !compiles && error instanceof XmlSchemaError ? undefined : error.message;
    }
    tallies[each.disputed ? 1 : 0].add(id, fault);
    for (const document of documents) {
      const url = join(folder, document.file);
      tallies[document.disputed ? 1 : 0].add(
        `${id} ${document.file}`,
        schema
          ? faultOf(document, validate(readFileSync(url), { schema, url, resolver }))
          : 'has no schema',
      );
    }
    schema?.dispose();
  }
  return tallies.filter((tally) => tally.right + tally.failures > 0);
}
