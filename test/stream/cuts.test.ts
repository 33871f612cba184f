import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parse } from '../../src/index.js';
import { recorder } from './pieces.js';

/** In Shift_JIS, the second byte of ソ is that of a backslash, and the second of ゾ that of "]". */
const SHIFT_JIS = { ソ: [0x83, 0x5c], ゾ: [0x83, 0x5d], 日: [0x93, 0xfa], ｱ: [0xb1] };
const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');
const ENCODINGS = {
  'UTF-8': (text) => Buffer.from(text),
  'UTF-16': utf16,
  'UTF-16BE': (text) => utf16(text).swap16(),
  Shift_JIS: (text) => Buffer.from([...text].flatMap((c) => SHIFT_JIS[c] ?? c.charCodeAt(0))),
  string: (text) => text,
};

function documents(wide) {
  const run = (...more) =>
    fc
      .array(fc.constantFrom('a', ' ', '\n', '\r\n', '\r', "'", ']]a', 'x>', ...wide, ...more))
      .map((parts) => parts.join(''));
  const references = ['&amp;', '&#13;', '&#x1F600;', '&t;'];
  const attributes = fc
    .uniqueArray(fc.tuple(fc.constantFrom('b', 'p:b', '日', 'xml:lang'), run(...references)), {
      selector: ([name]) => name,
    })
    .map((all) => all.map(([name, value]) => ` ${name}="${value}"`).join(''));
  const { element } = fc.letrec<any>((tie) => ({
    element: fc
      .tuple(
        fc.constantFrom('a', 'p:a', 'ソゾ'),
        fc.constantFrom('', ' xmlns="u:d"', ' xmlns=""', ' xmlns:p="u:q"'),
        attributes,
        fc.array(tie('child'), { maxLength: 5 }),
      )
      .map(([name, declaration, rest, children]) => {
        const tag = `<${name}${declaration}${rest}`;
        return children.length > 0 ? `${tag}>${children.join('')}</${name}>` : `${tag}/>`;
      }),
    child: fc.oneof(
      { maxDepth: 4 },
      run(...references, '&m;', '"'),
      run('<', '&', ']').map((text) => `<![CDATA[${text}]]>`),
      run('<', '-a').map((text) => `<!--${text}-->`),
      run('<', '?').map((text) => `<?p ${text}?>`),
      tie('element'),
    ),
  }));
  const doctype = `<!DOCTYPE r [<!ENTITY t "日'"><!ENTITY m "1<a>&t;</a>2"><!ATTLIST a d CDATA "ｱ">]>`;
  return element.map((xml) => `${doctype}\r\n<r xmlns:p="u:p">${xml}</r><!--z-->`);
}

function walk(node) {
  if (node.type === 'doctype') return [];
  if (node.type === 'processing-instruction') return [['pi', node.name, node.text]];
  if (node.type !== 'element') return [[node.type, node.text]];
  return [
    ['start', node.name, [...node.attributes], node.namespaceUri],
    ...[...node.children].flatMap(walk),
    ['end', node.name],
  ];
}

test.each(Object.keys(ENCODINGS))('%s, cut anywhere, gives the events of its tree', (encoding) => {
  const wide = [
    ...Object.keys(SHIFT_JIS),
    ...(encoding === 'Shift_JIS' ? [] : ['é', '😀', '\ufeff']),
  ];
  const sizes = fc.array(fc.integer({ min: 1, max: 24 }), { minLength: 1 });
  const property = fc.property(documents(wide), sizes, (xml, cuts) => {
    const source = ENCODINGS[encoding](`<?xml version="1.0" encoding="${encoding}"?>${xml}`);
    const { events, parser } = recorder();
    for (let at = 0, i = 0; at < source.length;)
      parser.write(source.slice(at, (at += cuts[i++ % cuts.length])));
    parser.end();
    using doc = parse(source);
    expect(events).toEqual([...doc.children].flatMap(walk));
  });
  fc.assert(property, { seed: 8, numRuns: 200 });
});
