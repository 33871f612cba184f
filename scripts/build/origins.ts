// Where a copy of the pinned libxml2 comes from.
import { mkdirSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { withPrivateApt } from './apt.js';
import { checkCopy, PIN } from './pin.js';
import { messageOf, run, say } from './shell.js';

/** The suite of Debian that had the pinned release when it was pinned. */
const DEBIAN_SUITE = 'forky';
const DOWNLOAD_MILLISECONDS = 300_000;

export const RELEASE_URL = `https://download.gnome.org/sources/libxml2/${PIN.version.replace(/\.\d+$/, '')}/libxml2-${PIN.version}.tar.xz`;

export interface Origin {
  readonly name: string;
  /** Gives the path of a tarball, which it may put in the empty folder `scratch`. */
  tarball(scratch: string): Promise<string>;
}

export const debian: Origin = {
  name: "Debian's source package",
  tarball: (scratch) =>
    withPrivateApt({ type: 'deb-src', suite: DEBIAN_SUITE }, async (apt) => {
      const listing = await apt('apt-cache', ['showsrc', 'libxml2']);
      const offered = [...listing.matchAll(/^Version: (\S+)/gm)].map(([, each = '']) => each);
      const version = offered.find((each) => each.split(/[+~-]/)[0] === PIN.version);
      if (!version) throw new Error(`${DEBIAN_SUITE} now has ${offered.join(', ') || 'none'}`);
      await apt('apt-get', ['source', '--download-only', `libxml2=${version}`], scratch);
      return join(
        scratch,
        readdirSync(scratch).find((name) => /\.orig\.tar\.\w+$/.test(name)) ?? '',
      );
    }),
};

export const onTheWeb = (url: string): Origin => ({
  name: url,
  async tarball(scratch) {
    const response = await fetch(url, { signal: AbortSignal.timeout(DOWNLOAD_MILLISECONDS) });
    if (!response.ok) throw new Error(`HTTP ${response.status}`);
    const path = join(scratch, 'tarball');
    writeFileSync(path, Buffer.from(await response.arrayBuffer()));
    return path;
  },
});

export const onDisk = (path: string): Origin => ({
  name: path,
  tarball: () => Promise.resolve(path),
});

/**
 * A tarball is unpacked before it can be checked, so only plain files are written, and only below the
 * folder. Python reads xz where `tar` would need another program.
 */
const UNPACK = `
import pathlib, sys, tarfile
try:
  with tarfile.open(sys.argv[1]) as tar:
    for member in tar:
      name = pathlib.PurePosixPath(member.name)
      if member.isfile() and len(name.parts) > 1 and not name.is_absolute() and '..' not in name.parts:
        path = pathlib.Path(sys.argv[2], *name.parts[1:])
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(tar.extractfile(member).read())
except (tarfile.TarError, EOFError):
  sys.exit('it is no tarball, or it is cut short')
`;

/** Makes `folder` from the first of `origins` that has a true copy. */
export async function obtain(folder: string, origins: readonly Origin[]): Promise<void> {
  const scratch = `${folder}.scratch`;
  const failures: string[] = [];
  for (const origin of origins) {
    say(`taking libxml2 ${PIN.version} from ${origin.name}`);
    mkdirSync(scratch, { recursive: true });
    try {
      const copy = join(scratch, 'copy');
      await run('python3', ['-c', UNPACK, await origin.tarball(scratch), copy]);
      checkCopy(copy);
      renameSync(copy, folder);
      return;
    } catch (error) {
      failures.push(`  ${origin.name}: ${messageOf(error).trim().replace(/\n/g, '\n    ')}`);
    } finally {
      rmSync(scratch, { recursive: true, force: true });
    }
  }
  throw new Error(
    `found no true copy of libxml2 ${PIN.version}:\n${failures.join('\n')}\n${ADVICE}`,
  );
}

export const ADVICE = `Set LIBXML2_SOURCE to a folder, tarball or URL with that release. GNOME publishes it as ${RELEASE_URL}`;
