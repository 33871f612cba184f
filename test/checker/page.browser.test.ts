// The checker as a new user meets it. Controls are found by their roles and names alone.
import { execFileSync, spawn } from 'node:child_process';
import { appendFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { filesIn, useBrowser } from '../support/browser.js';
import { casePath, folderWith, projectPath } from '../support/fixtures.js';
import { serve } from '../support/server.js';

const open = useBrowser();
const SCRIPT = ['--import', 'tsx', projectPath('scripts/checker.ts')];

beforeAll(() => {
  execFileSync(process.execPath, [...SCRIPT, 'build'], { stdio: 'pipe' });
});

/** Serves the static files from a subfolder. */
async function openChecker(options = {}) {
  const { origin, requests } = await serve({}, filesIn(projectPath('build')));
  const page = await open(`${origin}/checker/`, options);
  await verdict(page).toContain('Nothing to check yet');
  return { page, requests };
}

const eventually = (read) => expect.poll(read, { timeout: 60_000 });
const verdict = (page: Page) => eventually(() => page.getByRole('status').innerText());
const editor = (page: Page) => page.getByRole('textbox');
const button = (page: Page, name) => page.getByRole('button', { name });
const items = (page: Page, name) => page.getByRole('list', { name, exact: true }).locator('li');
const cursorLine = (page: Page) => eventually(() => page.locator('.cm-activeLine').innerText());
const marks = (page: Page) => eventually(() => page.locator('.cm-lintRange').allInnerTexts());

async function choose(page: Page, name, paths) {
  const [chooser] = await Promise.all([
    page.waitForEvent('filechooser'),
    button(page, name).click(),
  ]);
  await chooser.setFiles(paths);
}

/** Drops on the editor as the desktop does, so a folder comes with its entries. */
async function drop(page: Page, ...files) {
  const session = await page.context().newCDPSession(page);
  const data = { items: [], files, dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop'] as const)
    await session.send('Input.dispatchDragEvent', { type, x: 300, y: 140, data });
}

it('is served on loopback by `make checker`', async () => {
  const server = spawn(process.execPath, SCRIPT, { env: { ...process.env, PORT: '0' } });
  onTestFinished(() => void server.kill());
  let output = '';
  server.stderr.on('data', (text) => (output += text));
  await eventually(() => output).toContain('http://127.0.0.1:');
  const page = await open(/http:\S+/.exec(output)![0]);
  await button(page, 'Recipe').click();
  await verdict(page).toMatch(/^Valid.*recipe\.rng/);
});

it('checks what is pasted as it is typed, and sends nothing', async () => {
  const { page, requests } = await openChecker();
  await page.keyboard.insertText('<!DOCTYPE a [<!ELEMENT a (b*)><!ELEMENT b EMPTY>]>\n<a>\n<b/>');
  await verdict(page).toContain('Not well-formed');
  const loaded = requests.length;
  await page.keyboard.type('\n<b c="1"/></a>');
  await verdict(page).toContain('Not valid 1 error');
  await marks(page).toEqual(['c']);
  await editor(page).fill(`<!DOCTYPE a [<!ELEMENT a ANY>]><a>${'<b/>'.repeat(1500)}</a>`);
  await verdict(page).toContain('More than 1,000 errors');
  await page.keyboard.press('Control+A');
  await page.keyboard.type('<a/>');
  await verdict(page).toContain('Well-formed');
  await marks(page).toEqual([]);
  expect(requests).toHaveLength(loaded);
});

it.each([
  ['Field guide', /^Not valid 2 errors.*guide\.dtd/],
  ['Order', /^Not valid 2 errors.*order\.xsd/],
  ['Recipe', /^Valid.*recipe\.rng/],
  ['Note', /^Not well-formed/],
])('has the sample %s', async (name, expected) => {
  const { page } = await openChecker();
  await button(page, name).click();
  await verdict(page).toMatch(expected);
});

it('leads by keyboard to an error in an included file, which can be mended there', async () => {
  const { page } = await openChecker();
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await press('Tab', 'Enter');
  await verdict(page).toContain('2 errors');
  await press('Tab', 'ArrowDown', 'Enter');
  await cursorLine(page).toContain('<see bird="knot"/>');
  expect(await editor(page).getAttribute('aria-label')).toBe('chapters/waders.xml');
  await press('Control+Shift+K');
  await verdict(page).toContain('1 error');
  await press('Control+Z');
  await verdict(page).toContain('2 errors');
  await press('Control+Home', 'F8');
  await cursorLine(page).toContain('season="autumn"');
});

describe('files', () => {
  it('each keep their own text and history', async () => {
    const { page } = await openChecker();
    const show = async (path) => {
      await page.getByRole('button', { name: path, exact: true }).click();
      await eventually(() => editor(page).getAttribute('aria-label')).toBe(path);
    };
    await button(page, 'Recipe').click();
    await verdict(page).toMatch(/^Valid/);
    await editor(page).fill('<recipe/>');
    await verdict(page).toContain('Not valid');
    await show('recipe.rng');
    await page.getByRole('button', { name: /^recipe\.xml/ }).click();
    await eventually(() => editor(page).innerText()).toBe('<recipe/>');
    await editor(page).press('Control+Z');
    await verdict(page).toMatch(/^Valid/);
    await show('recipe.rng');
  });

  it('takes a dropped folder, and shows the document after XInclude', async () => {
    const { page } = await openChecker();
    await drop(page, projectPath('docs/examples/book'));
    await verdict(page).toMatch(/^Valid.*book\.dtd/);
    expect(await page.getByLabel('Document', { exact: true }).inputValue()).toBe('book/book.xml');
    await button(page, 'After XInclude').click();
    await eventually(() => editor(page).innerText()).toContain('<listing>green: &lt; 80 °C');
    expect(await editor(page).getAttribute('aria-readonly')).toBe('true');
    await button(page, 'Source').click();
    await eventually(() => editor(page).innerText()).toContain('xi:include');
  });

  it('names each missing file in turn, and takes it however it comes', async () => {
    const { page } = await openChecker();
    const path = (name) => casePath(`dtd-modular-entities/${name}`);
    const missing = () => eventually(() => items(page, 'Missing files').allInnerTexts());
    await choose(page, 'Open files', path('in.xml'));
    await verdict(page).toContain('1 file missing');
    await choose(page, 'Add file for dtd/memo.dtd', path('dtd/memo.dtd'));
    await missing().toContainEqual(expect.stringContaining('dtd/ent/chars.ent'));
    await drop(page, path('dtd/ent/chars.ent'));
    await missing().toEqual([expect.stringContaining('closing.xml')]);
    await drop(page, path('dtd/ent/closing.xml'));
    await verdict(page).toMatch(/^Valid/);
    expect(await items(page, 'Files').allInnerTexts()).toContainEqual(
      expect.stringContaining('used for dtd/ent/chars.ent'),
    );
    await button(page, 'Remove chars.ent').click();
    await verdict(page).toContain('1 file missing');
  });

  it('lets the user change the document and the grammar', async () => {
    const { page } = await openChecker();
    await choose(page, 'Open folder', casePath('xsd-include-relative'));
    const select = (name, label) => page.getByLabel(name, { exact: true }).selectOption({ label });
    await select('Document', 'xsd-include-relative/good.xml');
    await verdict(page).toMatch(/^Valid.*order\.xsd/);
    await select('Document', 'xsd-include-relative/bad.xml');
    await verdict(page).toMatch(/^Not valid.*order\.xsd/);
    await select('Grammar', 'xsd-include-relative/xsd/shared/qty.xsd');
    await verdict(page).toMatch(/^Not valid.*qty\.xsd/);
    await select('Grammar', 'None: only well-formedness');
    await verdict(page).toContain('Well-formed');
  });

  it('shows a file in its own encoding, and loses no edit', async () => {
    const { page } = await openChecker();
    const bytes = Buffer.from('<?xml version="1.0" encoding="windows-1252"?><a>\x80</a>', 'latin1');
    await drop(page, join(folderWith({ 'a.xml': bytes }), 'a.xml'));
    await eventually(() => editor(page).innerText()).toContain('<a>€</a>');
    await editor(page).press('End');
    await page.keyboard.type('<!--é-->');
    page.once('dialog', (dialog) => void dialog.dismiss());
    await button(page, 'Clear').click();
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      button(page, 'Save').click(),
    ]);
    expect(readFileSync(await download.path(), 'utf8')).toBe(
      '<?xml version="1.0" encoding="UTF-8"?><a>€</a><!--é-->',
    );
  });
});

it('shows markup in names, values and content only as text', async () => {
  const { page } = await openChecker();
  const markup = '<img src=x id=made>';
  const escaped = markup.replace('<', '&lt;');
  const folder = folderWith({
    [`${markup}.xml`]: `<!DOCTYPE a [<!ELEMENT a ANY><!ATTLIST a b (c) #IMPLIED>
      <!ENTITY e SYSTEM "${markup}">]><a b="${escaped}">&e;<img id="made"/></a>`,
  });
  await drop(page, join(folder, `${markup}.xml`));
  await verdict(page).toContain('missing');
  for (const list of ['Files', 'Missing files', 'Problems'])
    expect(await items(page, list).first().innerText()).toContain(markup);
  await page.locator('.cm-lintRange').first().hover();
  await page.locator('.cm-tooltip-lint').waitFor();
  await button(page, 'After XInclude').click();
  await eventually(() => editor(page).innerText()).toContain('<img id="made"/>');
  expect(await page.locator('#made').count()).toBe(0);
});

it('fits a narrow screen, and follows the dark scheme', async () => {
  const { page } = await openChecker({
    viewport: { width: 320, height: 640 },
    colorScheme: 'dark',
  });
  await button(page, 'Samples').click();
  await button(page, 'Order').first().click();
  await verdict(page).toContain('2 errors');
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(320);
  const red = (selector, property) =>
    page
      .locator(selector)
      .evaluate((node, name) => Number(/\d+/.exec(getComputedStyle(node)[name])), property);
  expect(await red('.cm-gutters', 'backgroundColor')).toBeLessThan(60);
  expect(await red('.cm-content', 'color')).toBeGreaterThan(200);
});

it('shows progress on 100 MB, stays responsive, and reaches an error near the end', async () => {
  const path = join(
    folderWith({
      'big.xml': '<!DOCTYPE a [<!ELEMENT a (b*)><!ELEMENT b (#PCDATA)>]>\n<a>\n',
    }),
    'big.xml',
  );
  appendFileSync(path, '<b>a line of 25 byte</b>\n'.repeat(4_000_000));
  appendFileSync(path, '<b late="yes"/>\n</a>\n');
  const { page } = await openChecker();
  const seen = await page.evaluateHandle(() => {
    const record = { fractions: new Set<number>() };
    const bar = document.querySelector('progress')!;
    new MutationObserver(() => bar.hidden || record.fractions.add(bar.value)).observe(bar, {
      attributes: true,
    });
    return record;
  });
  await drop(page, path);
  await verdict(page).toContain('Not valid 1 error');
  await button(page, /big\.xml:4000003/).click();
  await cursorLine(page).toBe('<b late="yes"/>');
  await marks(page).toEqual(['late']);
  expect(await page.locator('.cm-lineNumbers').innerText()).toContain('4000003');
  // The page can show each step only if its own thread is free meanwhile.
  expect(await seen.evaluate(({ fractions }) => fractions.size)).toBeGreaterThan(5);

  await page.getByLabel('Go to line').fill('2000000');
  await page.keyboard.press('Enter');
  await eventually(() => page.locator('.cm-lineNumbers').innerText()).toContain('2000000');

  // A check that is under way does not hold up the next.
  await page.getByLabel('Follow XInclude').check();
  await button(page, 'Samples').click();
  await button(page, 'Recipe').click();
  await verdict(page).toMatch(/^Valid/);
});
