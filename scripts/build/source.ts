import {
  cpSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join, resolve } from 'node:path';
import { applyPatch, parsePatch } from 'diff';
import { hasApt, withPrivateApt } from './apt.js';
import { cache, once, root, run, say, sha256 } from './shell.js';

const PIN = {
  version: '2.15.4',
  suite: 'forky',
  sha256: '5868d20db42ee21e4881bc53050c7fa226286a277cb3d0543f76b81f7571e934',
};

/** The optional modules that are compiled in. Encodings, catalogs and XInclude are ours. */
const MODULES =
  'OUTPUT PUSH PATTERN VALID HTML C14N XPATH XPTR REGEXPS RELAXNG SCHEMAS SCHEMATRON'.split(' ');

async function extract(tarball: string, folder: string): Promise<void> {
  const scratch = `${folder}.tar`;
  await run('python3', ['-m', 'tarfile', '-e', tarball, scratch]);
  cpSync(join(scratch, readdirSync(scratch)[0] ?? ''), folder, { recursive: true });
  rmSync(scratch, { recursive: true });
}

async function download(folder: string): Promise<void> {
  if (!hasApt)
    throw new Error(`set LIBXML2_SOURCE to a tarball or folder of libxml2 ${PIN.version}`);
  say(`downloading libxml2 ${PIN.version} from Debian`);
  await withPrivateApt({ type: 'deb-src', suite: PIN.suite }, async (apt) => {
    const offered = [
      ...(await apt('apt-cache', ['showsrc', 'libxml2'])).matchAll(/^Version: (2\.15\.\S+)/gm),
    ].map(([, version = '']) => version);
    const pinned = offered.find((version) => version.startsWith(`${PIN.version}+`));
    const version = pinned ?? offered.at(-1);
    if (!version) throw new Error('Debian no longer has libxml2 2.15: set LIBXML2_SOURCE');
    if (!pinned) say(`Debian has moved past ${PIN.version}: building its ${version} instead`);
    const downloads = `${folder}.downloads`;
    mkdirSync(downloads, { recursive: true });
    await apt('apt-get', ['source', '--download-only', `libxml2=${version}`], downloads);
    const tarball = join(
      downloads,
      readdirSync(downloads).find((name) => name.endsWith('.orig.tar.xz')) ?? '',
    );
    if (pinned && sha256(readFileSync(tarball)) !== PIN.sha256) {
      throw new Error(`${tarball} does not have the pinned SHA-256`);
    }
    await extract(tarball, folder);
    rmSync(downloads, { recursive: true });
  });
}

/** The folder of libxml2's source as published. */
export async function originalSource(): Promise<string> {
  const given = process.env.LIBXML2_SOURCE;
  if (!given) return once(join(cache, `libxml2-${PIN.version}`), download);
  if (statSync(given).isDirectory()) return resolve(given);
  const folder = join(cache, `libxml2-${sha256(readFileSync(given)).slice(0, 16)}`);
  return once(folder, (draft) => extract(resolve(given), draft));
}

export function sourceVersion(source: string): string {
  return readFileSync(join(source, 'VERSION'), 'utf8').trim();
}

/** Does what libxml2's configure script would. */
function configure(folder: string, version: string): void {
  const number = String(version.split('.').reduce((sum, part) => sum * 100 + Number(part), 0));
  const values: Record<string, string> = { VERSION: version, LIBXML_VERSION_NUMBER: number };
  const header = join(folder, 'include/libxml/xmlversion.h');
  const filled = readFileSync(`${header}.in`, 'utf8').replace(/@(\w+)@/g, (_, name: string) =>
    name.startsWith('WITH_')
      ? String(Number(MODULES.includes(name.slice(5))))
      : (values[name] ?? ''),
  );
  writeFileSync(header, filled);
  writeFileSync(
    join(folder, 'config.h'),
    '#define HAVE_STDINT_H 1\n#define HAVE_DECL_GETENTROPY 1\n',
  );
}

function patch(folder: string, name: string): void {
  for (const change of parsePatch(readFileSync(join(root, 'native/patches', name), 'utf8'))) {
    const path = join(folder, (change.newFileName ?? '').replace(/^b\//, ''));
    const patched = applyPatch(readFileSync(path, 'utf8'), change);
    if (patched === false) throw new Error(`${name} does not apply to ${change.newFileName ?? ''}`);
    writeFileSync(path, patched);
  }
}

/** The folder of libxml2's source, configured, with the patches that `wanted` accepts. */
export async function patchedSource(
  wanted: (patch: string) => boolean = () => true,
): Promise<string> {
  const original = await originalSource();
  const names = readdirSync(join(root, 'native/patches'))
    .filter((name) => name.endsWith('.patch') && wanted(name))
    .sort();
  const contents = names.map((name) => readFileSync(join(root, 'native/patches', name)));
  const key = sha256(original, MODULES.join(), ...contents).slice(0, 16);
  return once(join(cache, `patched-${key}`), (draft) => {
    say(`applying ${String(names.length)} patches to libxml2`);
    for (const entry of readdirSync(original).filter((name) =>
      /\.[ch]$|^(include|codegen|VERSION|Copyright)$/.test(name),
    )) {
      cpSync(join(original, entry), join(draft, entry), { recursive: true });
    }
    configure(draft, sourceVersion(original));
    for (const name of names) patch(draft, name);
    return Promise.resolve();
  });
}
