// The library, the command and the checker's worker judge a document alike.
import { expect, test, vi } from 'vitest';
import { check } from '../../src/checker/worker/check.js';
import { memoryResolver, validate } from '../../src/index.js';
import { project } from '../cli/support.js';
import { DOCUMENTS, GRAMMARS } from '../support/named-grammars.js';

/** Each says in its own words why a file was not found. */
const comparable = (diagnostics) =>
  diagnostics.map((each) =>
    each.resource ? { ...each, message: each.message.replace(/: [^:]*$/, '') } : each,
  );

test('the same documents get the same diagnostics', async () => {
  const documents = Object.fromEntries(DOCUMENTS.map(([, text], i) => [`${i}.xml`, text]));
  const all = { ...GRAMMARS, ...documents };
  const { stdout } = project(all).xmlwrap([
    'validate',
    '--format',
    'json',
    ...Object.keys(documents),
  ]);
  const files = new Map(
    Object.entries(all).map(([path, content], version) => [path, { content, version }]),
  );
  const surroundings = { read: vi.fn(), signal: new AbortController().signal, onProgress: vi.fn() };
  const reports = JSON.parse(stdout).files;
  expect(reports).toHaveLength(DOCUMENTS.length);
  let compared = 0;
  for (const { file: url, ...command } of reports) {
    const library = validate(documents[url], {
      url,
      resolver: memoryResolver(all),
      schemaHints: true,
    });
    const checker = await check(
      { files, document: url, grammar: 'automatic' } as any,
      surroundings,
    );
    expect(comparable(command.diagnostics), url).toEqual(comparable(library.diagnostics));
    // The page alone offers an open file in place of one that is lost, and tells the user so.
    if (checker.standIns.size > 0 && documents[url].includes('lost.xsd')) continue;
    compared++;
    expect(comparable(checker.diagnostics), url).toEqual(comparable(library.diagnostics));
    expect([command.valid, checker.verdict === 'valid'], url).toEqual([
      library.valid,
      library.valid,
    ]);
  }
  expect(compared).toBe(DOCUMENTS.length - 4);
});
