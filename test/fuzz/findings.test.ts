// What `make fuzz` has found, each as the smallest case that shows it in the wasm binary.
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { parsePage } from '../../src/engine/compat/html.js';
import { LIKE_2_9_8, ListingJob } from '../../src/engine/compat/job.js';
import { acquireHeap } from '../../src/engine/heap-pool.js';
import {
  relaxNgValidator,
  schematronValidator,
  xsdValidator,
} from '../../src/engine/compat/schema/validators.js';
import { EventParser, memoryUsage, XmlLimitError } from '../../src/index.js';
import { compileSchema } from '../support/libxml2-schemas.js';
import { runPass } from '../../src/validate/pass.js';
import { useDebugBuild, useReleaseBuild } from '../support/fixtures.js';

beforeAll(useDebugBuild);
afterAll(useReleaseBuild);

/** Where a NULL pointer leads. WebAssembly does not trap there, and only a full stack reaches it. */
const nullPage = (heap) => heap.u8.subarray(0, 1024);

const XS = 'xmlns="http://www.w3.org/2001/XMLSchema"';

const VALIDATORS = {
  xsd: xsdValidator,
  relaxng: relaxNgValidator,
  schematron: schematronValidator,
};

const validating = (language, text, document) => () => {
  const resident = compileSchema(language, text);
  try {
    const { valid, diagnostics } = runPass(VALIDATORS[language](resident), document, {});
    // A report has the fault as a diagnostic.
    return valid || /memory/i.test(diagnostics.at(-1)?.message ?? '');
  } finally {
    resident.dispose();
  }
};

const compilingRules = (content) => () => {
  compileSchema('schematron', content).dispose();
  return true;
};

const applyingRules = (content) => validating('schematron', content, '<a/>');

const readingPage = (options) => () => {
  const page = Buffer.from('<p id=a>\xe9<!--\xe9--><?p \xe9><p id=a b="&\xe9;">\xe9', 'latin1');
  const owner = parsePage(acquireHeap(), new ListingJob(), page, undefined, options);
  owner?.dispose();
  return owner !== undefined;
};

test.each<[string, () => boolean]>([
  ['the HTML of libxmljs2 changes its encoding', readingPage(0)],
  ['the HTML of libxmljs 0.19 changes its encoding', readingPage(LIKE_2_9_8)],
  [
    'RELAX NG has no table of definitions',
    validating(
      'relaxng',
      `<grammar xmlns="http://relaxng.org/ns/structure/1.0"><define name="d"><empty/></define>
      <start><element name="a"><ref name="d"/></element></start></grammar>`,
      '<a/>',
    ),
  ],
  [
    'XSD cannot write a key that is a list',
    validating(
      'xsd',
      `<schema ${XS}><element name="a"><simpleType><list itemType="QName"/></simpleType>
      <unique name="u"><selector xpath="."/><field xpath="."/></unique></element></schema>`,
      '<a xmlns:p="urn:p">p:x p:y</a>',
    ),
  ],
  [
    'XSD has no room for an attribute',
    validating('xsd', `<schema ${XS}><element name="a"/></schema>`, '<a b="c"/>'),
  ],
  [
    'Schematron has no room for a rule',
    compilingRules(
      `<schema xmlns="http://purl.oclc.org/dsdl/schematron"><pattern id="p"><rule context="a">
      <assert test="1">no</assert></rule></pattern></schema>`,
    ),
  ],
  ...[
    ['choice', '<a><b/></a>'],
    ['interleave', '<a d=""><c>x</c><b/></a>'],
  ].map(([pattern, document]): [string, () => boolean] => [
    `RELAX NG cannot follow <${pattern}>`,
    validating(
      'relaxng',
      `<element name="a" xmlns="http://relaxng.org/ns/structure/1.0"><${pattern}>
      <element name="b"><text/></element><element name="c"><data type="token"/></element><attribute name="d"/></${pattern}></element>`,
      document,
    ),
  ]),
  [
    'Schematron has no room for a variable',
    applyingRules(
      `<schema xmlns="http://purl.oclc.org/dsdl/schematron"><pattern id="p"><rule context="a">
      <let name="v" value="1"/><assert test="$v">no</assert></rule></pattern></schema>`,
    ),
  ],
])('memory stays sound when %s', (_, work) => {
  expect(work()).toBe(true);
  const heap = acquireHeap();
  const before = memoryUsage().liveBytes;
  for (let nth = 1, left = 0; left === 0; nth++) {
    heap.c.memory_fail_allocation(nth);
    let outcome;
    try {
      outcome = work();
    } catch (error) {
      outcome = error;
    }
    const where = `allocation ${nth}`;
    expect(heap.failure, where).toBeUndefined();
    left = heap.c.memory_fail_allocation(0);
    expect(outcome === true || outcome instanceof XmlLimitError, where).toBe(true);
    expect(memoryUsage().liveBytes, where).toBe(before);
    expect(nullPage(heap).some(Boolean), where).toBe(false);
  }
});

test('a stream with an internal subset reads nothing through a NULL pointer', () => {
  const heap = acquireHeap();
  onTestFinished(() => void nullPage(heap).fill(0));
  const allocationsWith = (byte) => {
    nullPage(heap).fill(byte);
    heap.c.memory_fail_allocation(1e6);
    const parser = new EventParser({});
    parser.write('<!DOCTYPE a [<!ELEMENT a EMPTY>]><a/>');
    parser.end();
    return 1e6 - heap.c.memory_fail_allocation(0);
  };
  expect(allocationsWith(0xff)).toBe(allocationsWith(0));
});
