// What holds for XSD and RELAX NG alike.
import { beforeAll, describe, expect, test } from 'vitest';
import { acquireHeap } from '../../src/engine/heap-pool.js';
import {
  memoryResolver,
  memoryUsage,
  parse,
  RelaxNg,
  validate,
  XmlDisposedError,
  XmlLimitError,
  Xsd,
} from '../../src/index.js';
import { thrownBy, useDebugBuild } from '../support/fixtures.js';
import { rng, xsd } from '../support/schemas.js';

beforeAll(useDebugBuild);

describe.each([
  [
    'XSD',
    Xsd,
    xsd('<xs:include schemaLocation="part"/>'),
    xsd(
      '<xs:element name="item"><xs:complexType><xs:sequence><xs:element name="n" type="xs:QName" maxOccurs="9"/></xs:sequence>' +
        '<xs:attribute name="id" type="xs:ID"/></xs:complexType></xs:element>',
    ),
  ],
  [
    'RELAX NG',
    RelaxNg,
    rng('<include href="part"/>'),
    rng(
      '<start><element name="item"><optional><attribute name="id"><data type="ID"/></attribute></optional>' +
        '<oneOrMore><element name="n"><data type="QName"/></element></oneOrMore></element></start>',
    ),
  ],
])('%s', (_, Language, main, part) => {
  const compile = () => Language.compile(main, { resolver: memoryResolver({ part }) });
  const [good, bad] = ['<item id="i"><n>a</n></item>', '<item id="1"><n>1</n><m/></item>'];

  test('validates one element apart from its document, with the prefixes that it inherits', () => {
    const schema = compile();
    const text =
      '<list xmlns:p="urn:p">\n<item id="i"><n>p:a</n></item>\n<item id="i"><n>a</n>\n<n>q:a</n></item></list>';
    const doc = parse(text);
    const [first, second] = doc.root.elements();
    expect(first.validate(schema).diagnostics).toEqual([]);
    expect(second.validate(schema).diagnostics[0]).toMatchObject({
      line: 4,
      path: '/list/item[2]/n[2]',
    });
    expect(doc.validate(schema).valid).toBe(false);
    expect(doc.root.toString()).toBe(text);
    first.detach();
    expect(first.clone().validate(schema).wellFormed).toBe(true);
  });

  test('sees into entities, and does not pass one that was not read', () => {
    const schema = compile();
    const kept = (entity) =>
      parse(`<!DOCTYPE item [<!ENTITY e ${entity}>]><item><n>a</n>&e;</item>`, {
        keepEntityReferences: true,
      });
    expect(kept('"<n>b</n>"').validate(schema).diagnostics).toEqual([]);
    expect(kept('"<m/>"').validate(schema).valid).toBe(false);
    expect(kept('SYSTEM "e"').validate(schema).diagnostics).toMatchObject([
      { message: "The content of entity 'e' was not read", line: 1, path: '/item' },
    ]);
  });

  test('serves a new heap from the files as they were', async () => {
    const bytes = Buffer.from(part);
    let asked = 0;
    const schema = Language.compile(main, { resolver: () => (asked++, bytes) });
    const [before, old] = [acquireHeap(), parse(good)];
    bytes.fill(0);
    await useDebugBuild();
    expect(acquireHeap()).not.toBe(before);
    expect([good, bad].map((text) => validate(text, { schema }).valid)).toEqual([true, false]);
    expect(old.validate(schema).valid).toBe(true);
    expect(asked).toBe(1);
  });

  test('is disposable, even by a callback while it is in use', () => {
    const schema = compile();
    const resolver = () => (schema.dispose(), '<n>a</n>');
    const text = '<!DOCTYPE item [<!ENTITY e SYSTEM "e">]><item>&e;</item>';
    const outcome = () => validate(text, { schema, resolver }).valid;
    expect(outcome()).toBe(true);
    expect(outcome).toThrow(XmlDisposedError);
    schema.dispose();
  });

  function workOut() {
    const schema = compile();
    try {
      return [good, bad, '<item><n>'].map((text) => validate(text, { schema }).valid);
    } finally {
      schema.dispose();
    }
  }

  test('leaks nothing, whether it compiles or not', async () => {
    await useDebugBuild();
    workOut();
    const before = memoryUsage().liveBytes;
    const held = compile();
    const doc = parse(good);
    expect(memoryUsage().liveBytes).toBeGreaterThan(before);
    doc.dispose();
    held.dispose();
    workOut();
    for (const faulty of [
      undefined,
      '<a',
      '<a/>',
      part.replace('QName', 'none'),
      part.replace('name="n"', ''),
    ])
      thrownBy(() => Language.compile(main, { resolver: () => faulty }));
    expect(memoryUsage().liveBytes).toBe(before);
  });

  test('throws XmlLimitError when any allocation fails, and works afterwards', () => {
    workOut();
    const heap = acquireHeap();
    for (let nth = 1, left = 0; left === 0; nth++) {
      heap.c.memory_fail_allocation(nth);
      let outcome;
      try {
        outcome = workOut();
      } catch (error) {
        outcome = error;
      }
      expect(heap.failure, `allocation ${nth}`).toBeUndefined();
      left = heap.c.memory_fail_allocation(0);
      if (Array.isArray(outcome)) expect(outcome.slice(1)).toEqual([false, false]);
      else expect(outcome, `allocation ${nth}`).toBeInstanceOf(XmlLimitError);
    }
    expect(workOut()).toEqual([true, false, false]);
  });
});
