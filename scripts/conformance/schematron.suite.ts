// David Maus's conformance cases, EN 16931's rules with their own tests, and EPUBCheck's rules.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { XmlError } from '../../src/index.js';
import { loadSchema } from '../../src/node-entry.js';
import { unpackSuite } from './archives.js';
import { runSchemaCases } from './schema-cases.js';
import { Tally, type Suite } from './tally.js';

async function compileEpubRules(shared: string): Promise<Tally> {
  const folder = join(await unpackSuite('real', shared), 'epub');
  const tally = new Tally("real (EPUB's rules compile)");
  for (const file of readdirSync(folder, { recursive: true, encoding: 'utf8' })) {
    if (!file.endsWith('.sch')) continue;
    try {
      (await loadSchema(join(folder, file))).dispose();
      tally.add(file, undefined);
    } catch (error) {
      if (!(error instanceof XmlError)) throw error;
      tally.add(file, error.message);
    }
  }
  return tally;
}

export const run: Suite = async (shared) => [
  ...(await runSchemaCases(shared, 'schematron')),
  ...(await runSchemaCases(shared, 'real', { only: ['en16931-examples', 'en16931-rules'] })),
  await compileEpubRules(shared),
];
