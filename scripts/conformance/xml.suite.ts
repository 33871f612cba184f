// The W3C's XML conformance cases that xmlconf/manifest.json lists.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { validate, validateAsync, type Report, type ValidateOptions } from '../../src/index.js';
import { fileResolver } from '../../src/node-entry.js';
import { manifestOf } from './archives.js';
import { Tally, type Suite } from './tally.js';

interface Case {
  id: string;
  file: string;
  expect: 'valid' | 'invalid' | 'malformed';
}

function* chunks(bytes: Uint8Array, size: number): Generator<Uint8Array> {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

const WAYS: Record<
  string,
  (bytes: Uint8Array, options: ValidateOptions) => Report | Promise<Report>
> = {
  whole: validate,
  'in 7-byte chunks': (bytes, options) => validateAsync(Readable.from(chunks(bytes, 7)), options),
};

export const run: Suite = async (shared) => {
  const folder = join(shared, 'xmlconf');
  const resolver = fileResolver({ roots: [folder], systemCatalogs: false });
  const tallies: Tally[] = [];
  for (const [way, judge] of Object.entries(WAYS)) {
    const tally = new Tally(`xml, ${way}`);
    for (const { id, file, expect } of manifestOf(folder) as Case[]) {
      const url = join(folder, file);
      const { valid, wellFormed, diagnostics } = await judge(readFileSync(url), { url, resolver });
      const verdict = valid ? 'valid' : wellFormed ? 'invalid' : 'malformed';
      const fault = `${verdict}, expected ${expect}. ${diagnostics[0]?.message ?? ''}`;
      tally.add(id, verdict === expect ? undefined : fault);
    }
    tallies.push(tally);
  }
  return tallies;
};
