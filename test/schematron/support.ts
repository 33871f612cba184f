import fc from 'fast-check';
import { expect } from 'vitest';
import { invoiceOf, TOTALS } from '../../scripts/bench/schematron/invoice.js';
import { validate } from '../../src/index.js';
import { Schematron } from '../../src/schematron/index.js';

export const SCH = 'http://purl.oclc.org/dsdl/schematron';

export const schemaOf = (content, attributes = 'queryBinding="xslt2"') =>
  `<schema xmlns="${SCH}" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:f="urn:f" ${attributes}>${content}</schema>`;

export const ruleOf = (context, content) =>
  `<pattern><rule context="${context}">${content}</rule></pattern>`;

/** A report that always applies, and says the value. */
export const say = (select) => `<report test="true()"><value-of select="${select}"/></report>`;

export const compile = (content, options = {}, attributes?) =>
  Schematron.compile(schemaOf(content, attributes), options);

export const messagesOf = (schema, text, options = {}) =>
  validate(text, { schema, ...options }).diagnostics.map(({ message }) => message);

/** Random invoices pass, and each fails once any of its totals is a cent off. */
export function checkRandomInvoices(schema, numRuns, mostCents = 10n ** 15n) {
  const line = fc.record({
    quantity: fc.bigInt(1n, 999n),
    price: fc.oneof(fc.bigInt(1n, 99_999n), fc.bigInt(1n, mostCents)),
    rate: fc.constantFrom(7n, 19n, 21n),
  });
  fc.assert(
    fc.property(fc.array(line, { minLength: 1, maxLength: 12 }), (lines) => {
      expect(messagesOf(schema, invoiceOf(lines))).toEqual([]);
      for (const total of TOTALS) {
        const { valid, diagnostics } = validate(invoiceOf(lines, total), { schema });
        expect([total, valid, diagnostics[0]?.code]).toEqual([total, false, 4000]);
      }
    }),
    { seed: 16931, numRuns, endOnFailure: true },
  );
}
