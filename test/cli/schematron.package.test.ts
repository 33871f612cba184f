import { execFileSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from '../../src/index.js';
import { ruleOf, SCH, schemaOf } from '../schematron/support.js';
import { projectPath } from '../support/fixtures.js';
import { project, xsdFor } from './support.js';

const FILES = {
  'n.xsd': xsdFor('n', 'string', 'urn:n'),
  'm.xsd': xsdFor('m', 'int'),
  'rules.sch':
    schemaOf(`<ns prefix="n" uri="urn:n"/><phase id="quick"><active pattern="short"/></phase>
    <pattern id="short"><rule context="*"><assert id="LONG" test="string-length() lt 9" diagnostics="d">Too long</assert></rule></pattern>
    ${ruleOf('n:n/text()', '<report role="info" test="true()">Has <value-of select="."/></report>')}
    <diagnostics><diagnostic id="d">Cut it</diagnostic></diagnostics>`),
  'n.xml': '<n xmlns="urn:n">&lt;/svrl:text>&amp;"&#x9B;</n>',
  'm.xml': '<m>not a number</m>',
  'named.xml': `<?xml-model href="rules.sch" schematypens="${SCH}"?><n xmlns="urn:n">a</n>`,
};

const namespaces = { s: 'http://purl.oclc.org/dsdl/svrl' };
const codesOf = ({ stdout }) =>
  JSON.parse(stdout).files.map(({ diagnostics }) => diagnostics.map(({ code }) => code));

test.each(['1', '2'])('the XSDs form a set, and the rules apply besides, in %s threads', (jobs) => {
  const result = project(FILES).xmlwrap(
    `validate -s n.xsd -s rules.sch -s m.xsd --format json -j ${jobs} n.xml m.xml`,
  );
  expect(codesOf(result)).toEqual([
    [4000, 4001],
    [1824, 4000],
  ]);
  expect(result.status).toBe(1);
});

test('--phase chooses the patterns, also of the rules that a document names', () => {
  const { xmlwrap } = project(FILES);
  expect(codesOf(xmlwrap('validate -s rules.sch --phase quick --format json n.xml'))).toEqual([
    [4000],
  ]);
  expect(codesOf(xmlwrap('validate --format json named.xml'))).toEqual([[4001]]);
  expect(codesOf(xmlwrap('validate --phase quick --format json named.xml'))).toEqual([[]]);
  for (const schema of ['rules.sch', 'n.xsd'])
    expect(xmlwrap(`validate -s ${schema} --phase slow n.xml`)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('There is no phase "slow"'),
    });
});

test('--format svrl lists what fired, keeps text as text, and gives locations that select', () => {
  const { stdout, status } = project(FILES).xmlwrap('validate -s rules.sch --format svrl n.xml');
  const report = parse(stdout);
  const valueOf = (path) => report.evaluate(`string(/s:schematron-output/${path})`, { namespaces });
  expect(Array.from(report.select('/*/*'), ({ localName }: any) => localName)).toEqual([
    'ns-prefix-in-attribute-values',
    ...['active-pattern', 'fired-rule', 'failed-assert'],
    ...['active-pattern', 'fired-rule', 'successful-report'],
  ]);
  expect(valueOf('s:failed-assert[@id="LONG"]/s:diagnostic-reference/s:text')).toBe('Cut it');
  expect(valueOf('s:successful-report[@role="info"]/s:text')).toBe('Has </svrl:text>&"\x9B');
  expect(parse(FILES['n.xml']).evaluate(`count(${valueOf('s:successful-report/@location')})`)).toBe(
    1,
  );
  expect([status, stdout.includes('\x9B')]).toEqual([1, false]);
});

test('--format svrl loses no error of a grammar, a parser or a missing file', () => {
  const { stdout } = project({ ...FILES, 'bad.xml': '<m' }).xmlwrap(
    'validate -s m.xsd -s rules.sch --format svrl m.xml bad.xml none.xml',
  );
  const failing = parse(stdout).select(
    '/*/*[@id="xmlwrap"][following-sibling::*[2][self::s:failed-assert]]/@documents',
    { namespaces },
  );
  expect(Array.from(failing, ({ value }: any) => value)).toEqual(['m.xml', 'bad.xml', 'none.xml']);
});

test('Node loads Schematron when a document names it, and shares the class with the entry point', () => {
  const { folder } = project(FILES);
  symlinkSync(projectPath('build/installed/node_modules'), join(folder, 'node_modules'));
  const script = `
    const { Schema } = require('xmlwrap');
    const { fileResolver, loadSchema, validateFile, validateFiles } = require('xmlwrap/node');
    const isLoaded = () => Object.keys(require.cache).some((file) => file.includes('schematron'));
    (async () => {
      const before = isLoaded();
      const { diagnostics } = await validateFile('named.xml', { schemaHints: true, resolver: fileResolver({ roots: ['.'] }) });
      const schema = await loadSchema('rules.sch');
      const { Schematron } = await import('xmlwrap/schematron');
      const [batch] = await validateFiles(['n.xml'], { schema: ['n.xsd', 'rules.sch'], phase: 'quick' });
      console.log(JSON.stringify([before, isLoaded(), diagnostics[0].message, schema instanceof Schematron, schema instanceof Schema, batch.diagnostics.map(({ id }) => id)]));
    })();`;
  const output = execFileSync(process.execPath, ['-e', script], { cwd: folder, encoding: 'utf8' });
  expect(JSON.parse(output)).toEqual([false, true, 'Has a', true, true, ['LONG']]);
});
