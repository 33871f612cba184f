import { join } from 'node:path';
import { Readable } from 'node:stream';
import { describe, expect, test, vi } from 'vitest';
import {
  diagnosticCodes,
  Dtd,
  memoryResolver,
  memoryUsage,
  parse,
  RelaxNg,
  validate,
  validateAsync,
  Xsd,
} from '../../src/index.js';
import { fileResolver, validateFile } from '../../src/node-entry.js';
import { folderWith } from '../support/fixtures.js';
import { box, DOCUMENTS, GRAMMARS, payload } from '../support/named-grammars.js';

const resolver = memoryResolver(GRAMMARS);
const options = { url: 'in.xml', resolver, schemaHints: true };
const slow = { ...options, resolver: async (request) => resolver(request) };
const brief = ({ diagnostics }) => diagnostics.map(({ severity, line }) => `${severity} ${line}`);

describe('schemaHints', () => {
  test.each(DOCUMENTS)('judges %s', async (_, text, wanted) => {
    const before = memoryUsage().liveBytes;
    const report = validate(text, options);
    expect(brief(report)).toEqual(wanted);
    expect(report.valid).toBe(wanted.every((each) => each.startsWith('warning')));
    expect(await validateAsync(Readable.from(text.match(/[^]{1,9}/g)!), slow)).toEqual(report);
    expect(await validateAsync(new Blob([text]), slow)).toEqual(report);
    expect(brief(validate(text, { ...options, xinclude: true }))).toEqual(wanted);
    if (before > 0) expect(memoryUsage().liveBytes).toBeLessThanOrEqual(before);
  });

  test('says that a document names no grammar', () => {
    expect(validate('<n/>', options).diagnostics).toMatchObject([
      { code: diagnosticCodes.noGrammar, message: expect.stringContaining('names no grammar') },
    ]);
  });

  test('reads nothing without a resolver, and names what it lacks', () => {
    expect(validate(DOCUMENTS[0][1], { schemaHints: true })).toMatchObject({
      valid: false,
      diagnostics: [{ code: diagnosticCodes.notRead, resource: { url: 'n.xsd', kind: 'schema' } }],
    });
  });

  test('adds to a schema that is given', () => {
    const both = { ...options, schema: Xsd.compile(GRAMMARS['n.xsd']) };
    expect(validate('<n>1</n>', both).valid).toBe(true);
    expect(validate('<n>x</n>', both).valid).toBe(false);
    expect(validate('<!DOCTYPE n SYSTEM "empty.dtd"><n>1</n>', both).valid).toBe(false);
  });

  const filler = `<f xmlns="urn:f">${'x'.repeat(2 ** 20)}</f>`;
  const long = () =>
    box('lax.xsd', `<g xmlns="urn:f">${filler.repeat(33)}</g>${payload('x', 'p.xsd')}`);

  test('follows a late hint in a long file, and refuses a stream that it could not keep', async () => {
    const folder = folderWith({ ...GRAMMARS, 'in.xml': long() });
    const files = { schemaHints: true, resolver: fileResolver({ roots: [folder] }) };
    expect(brief(await validateFile(join(folder, 'in.xml'), files))).toEqual(['error 2']);
    expect(
      await validateAsync(Readable.from(long().match(/[^]{1,99999}/g)!), options),
    ).toMatchObject({
      valid: false,
      diagnostics: [{ code: diagnosticCodes.limit }],
    });
  });
});

describe('an array of schemas', () => {
  const xsd = Xsd.compile(GRAMMARS['n.xsd']);
  const dtd = Dtd.compile('<!ELEMENT n (#PCDATA)><!ATTLIST n a CDATA #REQUIRED>');
  const rng = RelaxNg.compile(GRAMMARS['n.rng']);

  test('gives the errors of each, for bytes, streams and trees', async () => {
    const text = '<n>x</n>';
    const messages = ({ diagnostics }) => diagnostics.map(({ message }) => message).sort();
    for (const schema of [
      [xsd, dtd],
      [dtd, rng, xsd],
    ]) {
      const wanted = schema.flatMap((each) => messages(validate(text, { schema: each }))).sort();
      expect(messages(validate(text, { schema }))).toEqual(wanted);
      expect(messages(await validateAsync(Readable.from([text]), { schema }))).toEqual(wanted);
      expect(messages(parse(text).validate(schema))).toEqual(wanted);
    }
    expect(validate('<n>1</n>', { schema: [xsd, rng] }).valid).toBe(true);
  });

  test('is fed by one parse', () => {
    const counted = vi.fn(() => '1');
    const text = '<!DOCTYPE n [<!ENTITY e SYSTEM "e">]><n>&e;</n><n/>';
    const { diagnostics } = validate(text, { schema: [xsd, xsd], resolver: counted });
    expect([diagnostics.length, counted.mock.calls.length]).toEqual([1, 1]);
  });

  test('checks well-formedness alone when it is empty', () => {
    expect(['<n/>', '<n>'].map((text) => validate(text, { schema: [] }).valid)).toEqual([
      true,
      false,
    ]);
  });

  test('holds only compiled schemas', () => {
    expect(() => validate('<n/>', { schema: [xsd, 'n.xsd'] as any })).toThrow(/compiled first/);
  });
});
