// Programs that use the bindings, unmodified, with the override and with the binding itself.
import { readFileSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { bindingFolder, peerModules } from '../../scripts/peers/peers.js';
import { projectPath } from '../support/fixtures.js';
import { installed, runNode, standIn } from './project.js';
import { CATALOG, ORDERS, PAGE, XSD } from './samples.js';

const { dependencies: VERSIONS } = JSON.parse(
  readFileSync(projectPath('scripts/peers/package.json'), 'utf8'),
);
const PLAIN =
  'const plain = (result) => result?.map?.((error) => ({ ...error, message: error.message })) ?? result;';

/** What main.cjs prints with the stand-in, and then with the binding in its place. */
async function outputs(binding, manifest, main, generation = binding) {
  const folder = installed(manifest, { 'main.cjs': PLAIN + main });
  const place = join(folder, 'node_modules', binding);
  expect(JSON.parse(readFileSync(join(place, 'package.json'), 'utf8')).name).toBe(
    `xmlwrap-${binding}`,
  );
  const ours = JSON.parse(runNode(folder, 'main.cjs'));
  rmSync(place, { recursive: true });
  symlinkSync(await bindingFolder(generation), place);
  return { ours, native: JSON.parse(runNode(folder, 'main.cjs')) };
}

test('the CycloneDX library gives the same verdicts and errors', async () => {
  const library = '@cyclonedx/cyclonedx-library';
  const component = (type, content) =>
    `<component type="${type}"><name>x</name>${content}</component>`;
  const license = (id) => `<licenses><license><id>${id}</id></license></licenses>`;
  const contents = [
    component('library', license('MIT')),
    component('library', license('Mine')),
    component('gadget', '\n<colour/>'),
  ];
  const main = `
    const { XmlValidator } = require('${library}/Validation');
    const bom = (version, content) => '<bom xmlns="http://cyclonedx.org/schema/bom/' + version + '"><components>' + content + '</components></bom>';
    const verdicts = ['1.4', '1.6'].flatMap((version) =>
      ${JSON.stringify(contents)}.map((content) => new XmlValidator(version).validate(bom(version, content))));
    Promise.all(verdicts).then((all) => console.log(JSON.stringify(all.map(plain))));`;
  const manifest = {
    dependencies: { [library]: VERSIONS[library], libxmljs2: standIn('libxmljs2') },
    overrides: { libxmljs2: '$libxmljs2' },
  };
  const { ours, native } = await outputs('libxmljs2', manifest, main);
  expect(ours.map((errors) => errors?.length ?? 0)).toEqual([0, 1, 2, 0, 1, 2]);
  expect(ours).toEqual(native);
});

test('xsd-validator gives the same verdicts and errors', async () => {
  const main = `
    const validate = require('xsd-validator').default;
    console.log(JSON.stringify(${JSON.stringify(ORDERS)}.map((order) => plain(validate(order, ${JSON.stringify(XSD)})))));`;
  const manifest = {
    dependencies: { 'xsd-validator': VERSIONS['xsd-validator'] },
    overrides: { libxmljs: standIn('libxmljs') },
  };
  const { ours, native } = await outputs('libxmljs', manifest, main);
  expect(ours.map((result) => result.length ?? result)).toEqual([true, 3, 1, 1]);
  expect(ours).toEqual(native);
});

test('libxml-to-js, js2xml and osmosis give the same results on libxmljs 0.19', async () => {
  const main = `
    const toJs = require('libxml-to-js'), { Js2Xml } = require('js2xml');
    const results = [new Js2Xml('stock', { a: [1, 'x < y', { b: true }], é: null }).toString()];
    const keep = (error, result) => results.push(error ? [error.code, error.message] : result);
    for (const text of ${JSON.stringify([CATALOG, XSD, '<a><b></a>'])}) toJs(text, keep);
    toJs(${JSON.stringify(CATALOG)}, '//p:price', keep);
    // Loading it turns childNodes into a getter, which libxml-to-js could not use.
    const page = require('osmosis').libxmljs.parseHtml(${JSON.stringify(`${PAGE.replace(/<\/body>.*/, '')}<a href="?a&reg_id=2"`)});
    results.push(page.find('div#a li:first, a').map((node) => [node.nodeName, node.textContent, node.getAttribute('href')]));
    page.querySelector('pre').innerHTML = '<i>new</i>';
    results.push(page.querySelector('div').outerHTML);
    console.log(JSON.stringify(results));`;
  const dependents = ['libxml-to-js', 'js2xml', 'osmosis'].map((name) => [name, VERSIONS[name]]);
  const manifest = {
    dependencies: { ...Object.fromEntries(dependents), libxmljs: standIn('libxmljs-0.19') },
    overrides: { libxmljs: '$libxmljs' },
  };
  const { ours, native } = await outputs('libxmljs', manifest, main, 'libxmljs-0.19');
  expect(ours[0]).toContain('<item>x &lt; y</item>');
  expect(ours[4]).toEqual([{ '#': '3' }, { '#': '4' }]);
  expect(ours[5].at(-1)).toEqual(['a', '', '?a&reg_id=2']);
  expect(ours).toEqual(native);
});

test('the stand-ins load under Jest, and without the globals that jsdom lacks', async () => {
  const check = `
    test.each(['libxmljs2', 'libxmljs'])('%s', (name) => {
      const { parseXml } = require(name);
      expect(parseXml(Buffer.from('<a>é</a>')).root().text()).toBe('é');
      expect(parseXml(${JSON.stringify(ORDERS[1])}).validate(parseXml(${JSON.stringify(XSD)}))).toBe(false);
      expect(() => parseXml('<a>')).toThrow(Error);
    });`;
  const folder = installed(
    { dependencies: { libxmljs2: standIn('libxmljs2'), libxmljs: standIn('libxmljs') }, jest: {} },
    {
      'node.test.js': check,
      'bare.test.js': `delete global.TextDecoder; delete global.TextEncoder;${check}`,
    },
  );
  const jest = join(await peerModules(), 'jest/bin/jest.js');
  const report = JSON.parse(runNode(folder, jest, '--json', '--runInBand', '--no-cache'));
  expect(report).toMatchObject({ success: true, numPassedTests: 4 });
});
