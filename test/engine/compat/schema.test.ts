// What the libxmljs APIs need.
import { beforeAll, expect, test } from 'vitest';
import { Job } from '../../../src/engine/job.js';
import { linesOf } from '../../../src/engine/compat/schema/lines.js';
import { schematronValidator, xsdValidator } from '../../../src/engine/compat/schema/validators.js';
import { validateTree } from '../../../src/engine/validator.js';
import { memoryUsage, parse } from '../../../src/index.js';
import { compileSchema } from '../../support/libxml2-schemas.js';
import { thrownBy, useDebugBuild } from '../../support/fixtures.js';
import { xsd } from '../../support/schemas.js';

beforeAll(useDebugBuild);

function rawErrors(language, content, text) {
  const resident = compileSchema(language, content);
  const [job, doc] = [new Job({}, true), parse(text)];
  validateTree(job, (language === 'xsd' ? xsdValidator : schematronValidator)(resident), doc.owner);
  resident.dispose();
  doc.dispose();
  return job.findings.all.map(({ raw }) => raw);
}

test('a schema that is written out from a tree keeps its lines', () => {
  const doc = parse(`\n\n${xsd('<xs:element\n\nname="a"\ntype="none"/>')}`);
  const main = { url: 'a.xsd', content: doc.root.toString(), lines: linesOf(doc.owner) };
  expect(thrownBy(() => compileSchema('xsd', main.content, main))).toMatchObject({
    url: 'a.xsd',
    line: 6,
  });
});

test('a missing import is skipped, and a missing include is not', () => {
  const imports =
    '<xs:import namespace="urn:b" schemaLocation="gone"/><xs:import namespace="urn:c"/>';
  expect(
    rawErrors('xsd', xsd(`${imports}<xs:element name="a" type="xs:int"/>`), '<a>x</a>'),
  ).toMatchObject([{ domain: 17, code: 1824, line: 1, str1: 'x' }]);
  expect(() => rawErrors('xsd', xsd('<xs:include schemaLocation="gone"/>'), '<a/>')).toThrow(
    /"gone"/,
  );
});

test('Schematron reports what fails, and leaks nothing', () => {
  const rules = (test) =>
    `<schema xmlns="http://purl.oclc.org/dsdl/schematron"><pattern name="p"><rule context="b"><assert test="${test}">No id</assert></rule></pattern></schema>`;
  const judge = () => rawErrors('schematron', rules('@id'), '<a><b id="1"/>\n<b/></a>');
  expect(judge()).toMatchObject([{ line: 2, str3: 'No id', path: '/a/b[2]' }]);
  const before = memoryUsage().liveBytes;
  judge();
  expect(memoryUsage().liveBytes).toBe(before);
  expect(thrownBy(() => rawErrors('schematron', rules('(('), '<a/>')).name).toBe('XmlSchemaError');
});
