// Fetching and checking libxml2's source. The web is a server on loopback.
import { execFileSync } from 'node:child_process';
import {
  appendFileSync,
  cpSync,
  existsSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { obtain, onDisk, onTheWeb, RELEASE_URL } from '../../scripts/build/origins.js';
import { checkCopy, PIN, pinnedFiles } from '../../scripts/build/pin.js';
import { originalSource } from '../../scripts/build/source.js';
import { folderWith } from '../support/fixtures.js';
import { serve } from '../support/server.js';

const original = await originalSource();
const TOP = `libxml2-${PIN.version}`;

/** A true copy that was packed another way, with `change` made to it. */
function copy(change = (folder) => folder) {
  const folder = join(folderWith({ [`${TOP}/test/a.xml`]: '<a/>' }), TOP);
  for (const file of pinnedFiles(original)) cpSync(join(original, file), join(folder, file));
  change(folder);
  return folder;
}

const PACK = `
import sys, tarfile
with tarfile.open('out.tar.xz', 'w:xz', preset=0) as tar:
  tar.add(sys.argv[1])
  for name in sys.argv[2:]: tar.add(sys.argv[1] + '/VERSION', name)`;

function tarballOf(folder, ...extraNames) {
  execFileSync('python3', ['-c', PACK, TOP, ...extraNames], { cwd: join(folder, '..') });
  return join(folder, '../out.tar.xz');
}

beforeEach(() => {
  const silence = vi.spyOn(console, 'error').mockReturnValue();
  return () => silence.mockRestore();
});

describe('a copy', () => {
  test('is true whatever else it holds', () => {
    const configured = copy((folder) =>
      writeFileSync(join(folder, 'include/libxml/xmlversion.h'), ''),
    );
    expect(() => checkCopy(configured)).not.toThrow();
  });

  test.each([
    ['a changed file', (folder) => appendFileSync(join(folder, 'parser.c'), ' '), 'files differ'],
    [
      'a changed table',
      (folder) => appendFileSync(join(folder, 'codegen/ranges.inc'), ' '),
      'files differ',
    ],
    ['a missing header', (folder) => rmSync(join(folder, 'include/private/buf.h')), 'files differ'],
    ['another version', (folder) => writeFileSync(join(folder, 'VERSION'), '2.15.9\n'), '"2.15.9"'],
  ])('is refused with %s', (_, change, reason) => {
    expect(() => checkCopy(copy(change))).toThrow(reason);
  });

  test('is checked when LIBXML2_SOURCE names it', async () => {
    vi.stubEnv('LIBXML2_SOURCE', folderWith());
    onTestFinished(() => void vi.unstubAllEnvs());
    await expect(originalSource()).rejects.toThrow(/not the source of libxml2[^]*download\.gnome/);
  });
});

describe('obtain', () => {
  const movedOn = { name: 'Debian', tarball: () => Promise.reject(new Error('it has 2.16')) };

  test('goes on to the release tarball, and writes nothing outside its folder', async () => {
    const path = new URL(RELEASE_URL).pathname;
    const { origin } = await serve({
      [path]: readFileSync(tarballOf(copy(), `${TOP}/../../escaped`)),
    });
    const parent = folderWith();
    await obtain(join(parent, 'source'), [movedOn, onTheWeb(origin + path)]);
    expect(() => checkCopy(join(parent, 'source'))).not.toThrow();
    expect(readdirSync(parent)).toEqual(['source']);
  });

  test('says what was wrong with each origin, and what to do', async () => {
    const { origin } = await serve({ '/page': '<!doctype html>' });
    const other = tarballOf(join(folderWith({ [`${TOP}/VERSION`]: '2.16.0' }), TOP));
    const folder = join(folderWith(), 'source');
    const origins = [
      movedOn,
      onTheWeb(`${origin}/gone`),
      onTheWeb(`${origin}/page`),
      onDisk(other),
    ];
    await expect(obtain(folder, origins)).rejects.toThrow(
      /it has 2\.16[^]*HTTP 404[^]*no tarball[^]*"2\.16\.0"[^]*Set LIBXML2_SOURCE/,
    );
    expect(existsSync(folder)).toBe(false);
  });
});
