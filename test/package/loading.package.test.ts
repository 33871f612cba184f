// How the installed package gets hold of its own code and binaries in Node.
import { cpSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runNode } from '../compat/project.js';
import { folderWith, projectPath } from '../support/fixtures.js';

const installed = projectPath('build/installed');
const XSD =
  '<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="a" type="int"/></schema>';
const RNG = '<element name="a" xmlns="http://relaxng.org/ns/structure/1.0"><text/></element>';

/** What `program` prints, which has the package as `x`. */
const outputOf = (program, folder = installed) =>
  runNode(folder, '-e', `const x = require('xmlwrap'); ${program}`);

/** A copy of the installed package, which a test may damage. */
function copy() {
  const folder = folderWith();
  cpSync(installed, folder, { recursive: true });
  return { folder, dist: join(folder, 'node_modules/xmlwrap/dist') };
}

test('a test may stub fs once it has loaded the package', () => {
  const program = `
    const two = require('xmlwrap/libxmljs2'), fs = require('node:fs');
    let calls = 0;
    for (const name of ['readFileSync', 'realpathSync', 'openSync'])
      fs[name] = () => (calls++, '<a>1</a>');
    const source = fs.readFileSync('input.xml');
    const schema = [x.Xsd.compile('${XSD}'), x.RelaxNg.compile('${RNG}')];
    console.log(x.validate(source, { schema }).valid, two.parseXml(source).root().name(), fs.readFileSync(), calls);`;
  expect(outputOf(program)).toBe('true a <a>1</a> 2');
});

test('the copies of the binaries in Base64 load only where the files are missing', () => {
  const program = `
    console.log(x.parse('<a/>').root.name, require('xmlwrap/libxmljs2').parseXml('<b/>').root().name(),
      Object.keys(require.cache).filter((file) => file.endsWith('.wasm.cjs')).length);`;
  expect(outputOf(program)).toBe('a b 0');
  const { folder, dist } = copy();
  for (const name of ['xmlwrap.wasm', 'drop-in.wasm']) rmSync(join(dist, name));
  expect(outputOf(program, folder)).toBe('a b 2');
});

test('validateFiles uses workers, and does without where their code is missing', () => {
  const program = `
    let workers = 0;
    process.on('worker', () => workers++);
    require('xmlwrap/node').validateFiles([{ url: 'a.xml', content: '<!DOCTYPE a [<!ELEMENT a EMPTY>]><a/>' }])
      .then(([{ valid }]) => console.log(valid, workers));`;
  expect(outputOf(program)).toBe('true 1');
  const { folder, dist } = copy();
  rmSync(join(dist, 'pool.cjs'));
  expect(outputOf(program, folder)).toBe('true 0');
});

test('import and require of a drop-in give one object', () => {
  const folder = copy().folder;
  writeFileSync(
    join(folder, 'main.mjs'),
    `import { createRequire } from 'node:module';
    import two, { parseXml } from 'xmlwrap/libxmljs2';
    console.log(two === createRequire(import.meta.url)('xmlwrap/libxmljs2'), two.parseXml === parseXml);`,
  );
  expect(runNode(folder, 'main.mjs')).toBe('true true');
});

test('parsing and reading a tree load the core alone', () => {
  const program = `
    const doc = x.parse(Buffer.from('<?xml version="1.0" encoding="UTF-8"?><a xmlns="urn:a"><b c="é">1</b></a>'));
    const [b] = doc.descendants('b');
    console.log(b.attributes.get('c'), b.text, ...Object.keys(require.cache).map((file) => require('node:path').basename(file)));`;
  expect(outputOf(program)).toBe('é 1 index.cjs shared-core.cjs');
});

test('a part that loads after the cache of modules was emptied shares the classes', () => {
  const program = `
    const doc = x.parse('<a><b/></a>');
    for (const file in require.cache) delete require.cache[file];
    doc.root.append(doc.root.firstChild.clone());
    try { x.Xsd.compile('<a/>'); } catch (error) { console.log(String(doc.root), error instanceof x.XmlSchemaError); }`;
  expect(outputOf(program)).toBe('<a><b/><b/></a> true');
});

test('a validator loads on first use, and no other with it', () => {
  const program = `
    require('xmlwrap/node');
    const isLoaded = (name) => Object.keys(require.cache).some((file) => file.endsWith('-' + name + '.cjs'));
    const show = () => console.log('loaded:', ...['xsd', 'relaxng', 'schematron', 'datatypes'].filter(isLoaded));
    x.validate('<!DOCTYPE a [<!ELEMENT a EMPTY>]><a><b/></a>', { schemaHints: true });
    show();
    x.RelaxNg.compile('${RNG}');
    show();
    x.Xsd.compile('${XSD}');
    show();`;
  expect(outputOf(program).split('\n')).toEqual([
    'loaded:',
    'loaded: relaxng datatypes',
    'loaded: xsd relaxng datatypes',
  ]);
});
