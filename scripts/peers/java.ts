// Builds the small Java programs through which tests and benchmarks ask Xerces, Jing and Saxon.
import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { debianPackage } from '../build/apt.js';
import { cache, once, root, run, sha256 } from '../build/shell.js';

/** Debian's packages for each library. Xerces comes with the JDK. */
const PACKAGES = {
  xerces: [],
  /** The JDK's copy miscounts some repeated wildcards. */
  apacheXerces: ['libxerces2-java'],
  jing: ['libjing-java', 'librelaxng-datatype-java', 'libisorelax-java'],
  saxon: ['libsaxonhe-java'],
};

async function jarsOf(name: string): Promise<string[]> {
  const folder = join(await debianPackage(name), 'usr/share/java');
  return readdirSync(folder).map((file) => join(folder, file));
}

/** The arguments with which `java` runs scripts/peers/java/`name`.java. */
export async function javaProgram(name: string, library: keyof typeof PACKAGES): Promise<string[]> {
  const source = join(root, 'scripts/peers/java', `${name}.java`);
  const jars: string[] = [];
  for (const each of PACKAGES[library]) jars.push(...(await jarsOf(each)));
  const classes = join(cache, 'java', sha256(readFileSync(source)).slice(0, 24));
  await once(classes, (draft) => {
    mkdirSync(draft);
    return run('javac', ['-cp', jars.join(delimiter) || '.', '-d', draft, source]);
  });
  return ['-cp', [classes, ...jars].join(delimiter), name];
}
