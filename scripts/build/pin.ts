// Which libxml2 we build. The patches fit this release alone. It is known by the files that we use of
// it, so any true copy will do, however it was packed and whatever else it holds.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { sha256 } from './shell.js';

export const PIN = {
  version: '2.15.4',
  /** {@link digestOf} a true copy. */
  digest: '3cf58ae2048f1c70ae9465e837ff63e209f8f1cde35a7b571ac06e4f0d3e53bd',
};

const NAMED = [
  ...(
    'HTMLparser HTMLtree SAX2 buf chvalid dict encoding entities error globals hash list parser ' +
    'parserInternals pattern relaxng schematron threads tree uri valid xmlIO xmlmemory xmlregexp ' +
    'xmlsave xmlschemas xmlschemastypes xmlstring xpath'
  )
    .split(' ')
    .map((name) => `${name}.c`),
  ...['libxml.h', 'timsort.h', 'include/libxml/xmlversion.h.in', 'Copyright', 'VERSION'],
];

/** A copy that was configured has its own xmlversion.h, where we write ours. */
const INCLUDED = /^(?!xmlversion\.h$).+\.(?:h|inc)$/;

/** The files that the build uses of a copy. It sees no others. */
export function pinnedFiles(folder: string): string[] {
  const included = ['codegen', 'include/libxml', 'include/private']
    .filter((each) => existsSync(join(folder, each)))
    .flatMap((each) =>
      readdirSync(join(folder, each))
        .filter((name) => INCLUDED.test(name))
        .map((name) => `${each}/${name}`),
    );
  return [...NAMED.filter((file) => existsSync(join(folder, file))), ...included].sort();
}

/** The SHA-256 of what `sha256sum` prints for the pinned files. */
export function digestOf(folder: string): string {
  const line = (file: string): string => `${sha256(readFileSync(join(folder, file)))}  ${file}\n`;
  return sha256(...pinnedFiles(folder).map(line));
}

/** Throws unless `folder` is a true copy. The message goes on from the name of the copy. */
export function checkCopy(folder: string): void {
  const digest = digestOf(folder);
  if (digest === PIN.digest) return;
  const file = join(folder, 'VERSION');
  if (!existsSync(file)) throw new Error(`it is not the source of libxml2 ${PIN.version}`);
  const version = readFileSync(file, 'utf8').trim();
  throw new Error(
    version === PIN.version
      ? `its files differ from those of the release: their digest is ${digest}`
      : `it is libxml2 ${JSON.stringify(version)}, and the patches fit ${PIN.version} alone`,
  );
}
