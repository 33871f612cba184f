import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { unpackSuite } from '../../scripts/conformance/archives.js';
import { loadSchema } from '../../src/node-entry.js';
import { Schematron } from '../../src/schematron/index.js';
import { checkRandomInvoices, messagesOf } from './support.js';

const folder = await unpackSuite('real');

test("EN 16931's rules judge random invoices to the cent", async () => {
  // BR-S-08 subtracts 1 from an untyped amount, which is a double, so totals must stay below 2^53.
  checkRandomInvoices(
    await loadSchema(join(folder, 'en16931/ubl/schematron/EN16931-UBL-validation.sch')),
    100,
    10n ** 12n,
  );
});

test("TEI's embedded rules apply", () => {
  const schema = Schematron.compile(readFileSync(join(folder, 'tei/tei_all.rng')));
  const tei = (content) => `<TEI xmlns="http://www.tei-c.org/ns/1.0">${content}</TEI>`;
  expect(messagesOf(schema, tei('<addSpan spanTo="#a"/><anchor xml:id="a"/>'))).toEqual([]);
  expect(messagesOf(schema, tei('<addSpan/>'))).toContain(
    'The @spanTo attribute of addSpan is required.',
  );
});
