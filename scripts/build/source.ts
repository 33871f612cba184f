// libxml2's source, ready to compile.
import { cpSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { applyPatch, parsePatch } from 'diff';
import { ADVICE, debian, obtain, onDisk, onTheWeb, RELEASE_URL } from './origins.js';
import { checkCopy, PIN, pinnedFiles } from './pin.js';
import { cache, messageOf, once, root, say, sha256 } from './shell.js';

/** The optional modules that are compiled in. Encodings, catalogs, XInclude and XPointer are ours. */
const MODULES =
  'OUTPUT PUSH PATTERN VALID HTML C14N XPATH REGEXPS RELAXNG SCHEMAS SCHEMATRON'.split(' ');

/** `folder`, once it has proved a true copy. */
function checked(folder: string, advice: string): string {
  try {
    checkCopy(folder);
    return folder;
  } catch (cause) {
    throw new Error(`cannot build from ${folder}: ${messageOf(cause)}.\n${advice}`, { cause });
  }
}

/** The folder of libxml2's source as published. */
export async function originalSource(): Promise<string> {
  const given = process.env.LIBXML2_SOURCE;
  if (given && statSync(given, { throwIfNoEntry: false })?.isDirectory())
    return checked(resolve(given), ADVICE);
  const origins = given
    ? [/^https?:/.test(given) ? onTheWeb(given) : onDisk(resolve(given))]
    : [debian, onTheWeb(RELEASE_URL)];
  const name = `libxml2-${PIN.version}${given ? `-${sha256(given).slice(0, 16)}` : ''}`;
  const folder = await once(join(cache, name), (draft) => obtain(draft, origins));
  return checked(folder, 'Remove that folder, and the build fetches it again.');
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
  const key = sha256(PIN.digest, MODULES.join(), ...contents).slice(0, 16);
  return once(join(cache, `patched-${key}`), (draft) => {
    say(`applying ${String(names.length)} patches to libxml2`);
    for (const file of pinnedFiles(original)) cpSync(join(original, file), join(draft, file));
    configure(draft, sourceVersion(original));
    for (const name of names) patch(draft, name);
    return Promise.resolve();
  });
}
