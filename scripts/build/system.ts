// What the build knows of operating systems.
import { existsSync, readFileSync } from 'node:fs';

/** The fields of /etc/os-release. A system without that file has Node's name for it as its `ID`. */
export type System = Partial<Record<string, string>>;

export function parseOsRelease(text: string): System {
  const fields = [...text.matchAll(/^(\w+)=(["']?)(.*)\2$/gm)];
  return Object.fromEntries(fields.map(([, name = '', , value]) => [name, value]));
}

export const thisSystem: System = existsSync('/etc/os-release')
  ? parseOsRelease(readFileSync('/etc/os-release', 'utf8'))
  : { ID: process.platform };

/** Whether it is the system `id`, or derives from it. */
export function isLike({ ID = '', ID_LIKE = '' }: System, id: string): boolean {
  return `${ID} ${ID_LIKE}`.split(' ').includes(id);
}

const EMSDK =
  'git clone https://github.com/emscripten-core/emsdk && emsdk/emsdk install latest && emsdk/emsdk activate latest && . emsdk/emsdk_env.sh';

/** The command that puts emcc on PATH. Emscripten's own installer serves where no package does. */
export function emscriptenCommand(system: System): string {
  if (isLike(system, 'darwin')) return 'brew install emscripten';
  if (isLike(system, 'debian')) return 'sudo apt-get install emscripten';
  if (isLike(system, 'arch')) return 'sudo pacman -S emscripten && . /etc/profile.d/emscripten.sh';
  return EMSDK;
}

/** A suite in an archive that apt uses. */
export interface Archive {
  readonly distribution: 'debian' | 'ubuntu';
  readonly address: string;
  /** The system's own release, and those of its updates that lie at the same address. */
  readonly suites: readonly string[];
  readonly components: string;
}

/** The system's own archive, among the lines "ADDRESS SUITE" of all that apt lists. */
export function archiveOf(system: System, targets: readonly string[]): Archive | undefined {
  const distribution = isLike(system, 'ubuntu') ? 'ubuntu' : 'debian';
  const release = system.UBUNTU_CODENAME ?? system.DEBIAN_CODENAME ?? system.VERSION_CODENAME;
  const aliases =
    distribution === 'debian' ? ['stable', 'oldstable', 'testing', 'unstable', 'sid'] : [];
  const found = targets
    .map((line) => line.split(' '))
    .filter(([, suite = '']) => suite === release || aliases.includes(suite));
  // Third-party repositories use the same suite names, so the usual path comes first.
  const usual = new RegExp(`^\\w+://[^/]+/${distribution}(?:-ports)?/$`);
  const [address, suite] = found.find(([uri = '']) => usual.test(uri)) ?? found[0] ?? [];
  if (!address || !suite) return undefined;
  const updates = [`${suite}-updates`].filter((each) => targets.includes(`${address} ${each}`));
  const components = distribution === 'ubuntu' ? 'main universe' : 'main';
  return { distribution, address, suites: [suite, ...updates], components };
}
