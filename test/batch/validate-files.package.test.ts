import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { DTD, INVALID, MALFORMED, VALID, xsdFor } from '../cli/support.js';
import { folderWith, projectPath } from '../support/fixtures.js';

const installed = projectPath('build/installed');
const require = createRequire(join(installed, 'package.json'));
const { validateFiles } = require('xmlwrap/node');
const { Dtd, XmlSchemaError } = require('xmlwrap');

const verdicts = (reports) => reports.map(({ valid }) => valid);

describe.each([0, 2])('validateFiles with %i workers', (workers) => {
  test('reports on every kind of input, in order', async () => {
    const folder = folderWith({ 'a.dtd': DTD, 'good.xml': VALID, 'bad.xml': INVALID });
    const at = (name) => join(folder, name);
    const heard: any[] = [];
    const inputs = [
      at('bad.xml'),
      pathToFileURL(at('good.xml')),
      at('missing.xml'),
      { url: at('text.xml'), content: VALID },
      { url: 'bytes.xml', content: Buffer.from(MALFORMED) },
    ];
    const reports = await validateFiles(inputs, {
      workers,
      roots: [folder],
      onReport: (report) => void heard.push(report),
    });
    expect(reports).toMatchObject([
      { file: at('bad.xml'), valid: false, wellFormed: true, diagnostics: [{ line: 3 }] },
      { file: at('good.xml'), valid: true },
      { file: at('missing.xml'), valid: false, readable: false },
      { file: at('text.xml'), valid: true },
      { file: 'bytes.xml', readable: true, wellFormed: false },
    ]);
    expect(heard).toEqual(reports);
  });

  test('reads nothing that a document names without roots', async () => {
    const folder = folderWith({ 'a.dtd': DTD, 'good.xml': VALID });
    const [report] = await validateFiles([join(folder, 'good.xml')], { workers });
    expect(report.valid).toBe(false);
    expect(report.diagnostics[0].message).toMatch(/a\.dtd.*option roots/);
  });

  test('keeps the schemas of concurrent calls apart', async () => {
    const folder = folderWith({ 'int.xsd': xsdFor('n', 'int'), 'date.xsd': xsdFor('n', 'date') });
    const inputs = ['1', '2020-02-02'].map((value) => ({
      url: 'in.xml',
      content: `<n>${value}</n>`,
    }));
    const types = Array.from({ length: 24 }, (_, i) => (i % 3 ? 'int' : 'date'));
    const results = await Promise.all(
      types.map((type) => validateFiles(inputs, { workers, schema: join(folder, `${type}.xsd`) })),
    );
    expect(results.map(verdicts)).toEqual(types.map((type) => [type === 'int', type === 'date']));
  });

  test('rejects with the error of a schema that does not compile', async () => {
    const schema = join(folderWith({ 'n.xsd': xsdFor('n', 'nothing') }), 'n.xsd');
    const error = await validateFiles([{ url: 'in.xml', content: '<n/>' }], {
      workers,
      schema,
    }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(XmlSchemaError);
    expect(error).toMatchObject({ url: schema, line: 2 });
  });

  test('ends with full progress', async () => {
    let last;
    await validateFiles(
      [
        { url: 'a', content: '<a/>' },
        { url: 'b', content: '<bb/>' },
      ],
      { workers, onProgress: (progress) => (last = progress) },
    );
    expect(last).toEqual({ files: 2, totalFiles: 2, bytes: 9, totalBytes: 9 });
  });

  test('stops at an abort or a callback that throws, and works afterwards', async () => {
    const inputs = Array.from({ length: 500 }, () => ({ url: 'in.xml', content: '<a/>' }));
    const reason = new Error('enough');
    const controller = new AbortController();
    let heard = 0;
    const onReport = () => (heard++, controller.abort(reason));
    await expect(
      validateFiles(inputs, { workers, onReport, signal: controller.signal }),
    ).rejects.toBe(reason);
    await expect(
      validateFiles(inputs, { workers, onReport: () => Promise.reject(reason) }),
    ).rejects.toBe(reason);
    expect(await validateFiles(inputs, { workers })).toHaveLength(500);
    expect(heard).toBe(1);
  });

  test('takes an empty list', async () => {
    expect(await validateFiles([], { workers })).toEqual([]);
  });
});

test.each([
  ['a.xml', {}, 'must be a list'],
  [[5], {}, 'A path must be'],
  [[{ content: '<a/>' }], {}, 'needs a url'],
  [[], { schema: Dtd.compile(DTD) }, 'must be a path'],
  [[], { resolver: () => undefined }, 'roots and catalogs'],
  [[], { workers: -1 }, 'whole number'],
  [[], { limits: { height: 1 } }, 'not a limit'],
])('validateFiles refuses wrong arguments (%#)', async (inputs, options, message) => {
  await expect(validateFiles(inputs, options)).rejects.toMatchObject({
    name: 'TypeError',
    message: expect.stringContaining(message),
  });
});

test('validateFiles leaves the calling thread alone, and lets the process end', () => {
  const script = `
    import { memoryUsage } from 'xmlwrap';
    import { validateFiles } from 'xmlwrap/node';
    const [report] = await validateFiles([{ url: 'in.xml', content: '<!DOCTYPE a [<!ELEMENT a ANY>]><a/>' }]);
    console.log(report.valid, memoryUsage().heapBytes, process.getActiveResourcesInfo().includes('Timeout'));`;
  const { stdout, status } = spawnSync(process.execPath, ['--input-type=module', '-e', script], {
    cwd: installed,
    encoding: 'utf8',
    timeout: 60_000,
  });
  expect([stdout, status]).toEqual(['true 0 false\n', 0]);
});

test.each([
  ['a.dtd', DTD, '<!DOCTYPE a SYSTEM "a.dtd"><a/>'],
  ['a.xsd', xsdFor('a', 'string'), '<?xml-model href="a.xsd"?><a/>'],
])('validateFiles reads %s once, though many documents name it', async (name, grammar, content) => {
  const folder = folderWith({ [name]: grammar });
  const inputs = Array.from({ length: 20 }, (_, i) => ({ url: join(folder, `${i}.xml`), content }));
  const onReport = () => rmSync(join(folder, name), { force: true });
  const reports = await validateFiles(inputs, { workers: 0, roots: [folder], onReport });
  expect(verdicts(reports)).toEqual(inputs.map(() => true));
});
