// XML with faults, IDs and odd encodings must give what it gives in the bindings.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ALL_APIS } from './kin.js';

const DOCUMENTS = [
  `<a><b c="1" d='x&amp;y'>t&lt;u</b><e/>v</a>`,
  '<a>é<!--c--><?p d?><![CDATA[x]]>&#65;<b>z</b></a>',
];
const FAULTS = [...'<>&"\'/= :1\x01\0', ']]>', '--', '&u;', '&#0;', '&#6;', '<b>', '</b>'];

function* damaged(text) {
  for (let at = 1; at <= text.length; at++) {
    yield text.slice(0, at);
    yield text.slice(0, at - 1) + text.slice(at);
    for (const fault of FAULTS) yield text.slice(0, at) + fault + text.slice(at);
  }
}

const attempt = (work) => {
  try {
    return work();
  } catch {
    return 'throws';
  }
};

const id = fc.constantFrom('a', 'b', ' a ', '1', '', 'a b', 'é', 'a&amp;b', '&#97;');
const withIds = fc
  .tuple(
    fc.constantFrom('', '<!DOCTYPE r [<!ATTLIST e i ID #IMPLIED j IDREF #IMPLIED>]>'),
    fc.array(fc.tuple(fc.constantFrom('xml:id', 'id', 'i', 'j'), id), { maxLength: 5 }),
  )
  .map(([doctype, attributes]) => {
    const elements = attributes.map(([name, value]) => `<e ${name}="${value}"/>\n`);
    return `${doctype}<r>${elements.join('')}</r>`;
  });

describe.each(ALL_APIS)('$name', ({ isOld, ours, native }) => {
  test('what is refused, and what `recover` keeps', () => {
    for (const text of DOCUMENTS.flatMap((each) => [...damaged(each)])) {
      // libxmljs 0.19 takes the start of an end tag's name for all of it.
      if (isOld && /<\/b[:1-]/.test(text)) continue;
      const read = (lib) =>
        [{}, { recover: true }].map((options) =>
          attempt(() => lib.parseXml(text, options).root().toString()),
        );
      expect(read(ours), text).toEqual(read(native));
    }
  });

  test('IDs', () => {
    const property = fc.property(withIds, fc.boolean(), (text, recover) => {
      const read = (lib) =>
        lib.parseXml(text, { recover }).errors.map((error) => ({ ...error, text: error.message }));
      expect(read(ours)).toEqual(read(native));
    });
    fc.assert(property, { seed: 20, numRuns: 500 });
  });

  test('every encoding that the binding gets through', () => {
    for (const declared of ['', 'utf-8', 'UTF8', 'UTF-16', 'ISO-8859-2']) {
      const text = `${declared && `<?xml version="1.0" encoding="${declared}"?>`}<a>é</a>`;
      for (const source of [text, Buffer.from(text), Buffer.from(`\ufeff${text}`)]) {
        for (const encoding of [undefined, 'utf-8', 'ISO-8859-1', 'latin1', 'none']) {
          const read = (lib) => {
            const doc = lib.parseXml(source, { encoding });
            return [doc.encoding(), doc.root().text()];
          };
          const expected = attempt(() => read(native));
          if (expected !== 'throws') expect(read(ours), `${text} as ${encoding}`).toEqual(expected);
        }
      }
    }
  });
});
