// Runs every example of the manual against the installed package.
import { execFile } from 'node:child_process';
import { cpSync, existsSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { transformSync } from 'esbuild';
import { expect, test } from 'vitest';
import { folderWith, projectPath } from '../support/fixtures.js';

const pages = [
  'README.md',
  ...readdirSync(projectPath('docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

const examples = pages.flatMap((page) => {
  const text = readFileSync(projectPath(page), 'utf8');
  return [...text.matchAll(/^```(?:js|ts)\n([^]*?)^```$/gm)]
    .map(({ 1: code, index }) => ({
      code: code!,
      place: `${page}:${text.slice(0, index).split('\n').length}`,
    }))
    .filter(({ code }) => !/^\/\/ In a (?:browser|Worker)/.test(code));
});

/** What the `// =>` comments promise must be printed, in their order. Line breaks count as spaces. */
function unmet(code, output) {
  const squeeze = (text) => text.replace(/\s+/g, ' ').trim();
  let rest = squeeze(output);
  return [...code.matchAll(/\/\/ => (.*)/g)]
    .map(([, promised]) => squeeze(promised))
    .filter((promised) => {
      const at = ` ${rest} `.indexOf(` ${promised} `);
      if (at >= 0) rest = rest.slice(at + promised.length);
      return at < 0;
    });
}

test('the check of promised output can fail', () => {
  expect(examples.length).toBeGreaterThan(0);
  expect(unmet('a; // => 1\nb; // => 2', '1\n2\n')).toEqual([]);
  expect(unmet('a; // => 1\nb; // => 2', '1\n22\n')).toEqual(['2']);
});

test.each(examples)('$place', async ({ code }) => {
  const folder = folderWith();
  cpSync(projectPath('docs/examples'), folder, { recursive: true });
  symlinkSync(projectPath('build/installed/node_modules'), join(folder, 'node_modules'));
  writeFileSync(
    join(folder, 'example.mjs'),
    transformSync(code, { loader: 'ts', target: 'node20' }).code,
  );
  const { stdout } = await promisify(execFile)(process.execPath, ['example.mjs'], {
    cwd: folder,
    env: { ...process.env, FORCE_COLOR: '0' },
  });
  expect(unmet(code, stdout), stdout).toEqual([]);
});

const anchorsOf = (path) =>
  [...readFileSync(path, 'utf8').matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading!
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

test.each(pages)('the links of %s lead to files and headings', (page) => {
  const own = projectPath(page);
  const links = [...readFileSync(own, 'utf8').matchAll(/\]\((?!\w+:)([^)#]*)(?:#([^)]+))?\)/g)];
  const broken = links.filter(([, file, anchor]) => {
    const path = file ? join(own, '..', file) : own;
    return !existsSync(path) || (anchor && !anchorsOf(path).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});
