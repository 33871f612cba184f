import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { unpack, withPrivateApt } from './apt.js';
import { cache, once, say } from './shell.js';

export interface Program {
  readonly path: string;
  readonly env: NodeJS.ProcessEnv;
}

/** Native xmllint, to compare with: the one on PATH, or else Debian's, unpacked in the cache. */
export async function findXmllint(): Promise<Program> {
  if (spawnSync('xmllint', ['--version']).status === 0)
    return { path: 'xmllint', env: process.env };
  const folder = await once(join(cache, 'debian', 'xmllint'), (draft) => {
    say("downloading Debian's xmllint");
    return withPrivateApt({ type: 'deb' }, async (apt) => {
      const needs = await apt('apt-cache', [
        'depends',
        '--recurse',
        '--important',
        'libxml2-utils',
      ]);
      await unpack(apt, [...new Set(needs.match(/^lib(?:xml2|icu)\S*/gm))], draft);
    });
  });
  const libraries = readdirSync(join(folder, 'usr/lib')).map((name) =>
    join(folder, 'usr/lib', name),
  );
  return {
    path: join(folder, 'usr/bin/xmllint'),
    env: { ...process.env, LD_LIBRARY_PATH: libraries.join(':') },
  };
}
