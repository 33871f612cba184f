import { existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cache, once, run, say } from './shell.js';
import { archiveOf, isLike, thisSystem } from './system.js';

export const hasApt = existsSync('/usr/bin/apt-get') && isLike(thisSystem, 'debian');

export type Apt = (
  program: 'apt-get' | 'apt-cache',
  args: string[],
  cwd?: string,
) => Promise<string>;

/** The binary packages of the system's own release, or the source packages of one of Debian's suites. */
type Wanted = { type: 'deb' } | { type: 'deb-src'; suite: string };

/** A sources.list for the mirror that apt already uses. */
async function sourcesFor(wanted: Wanted): Promise<string> {
  if (!hasApt) throw new Error('this system has no apt');
  const format = ['--no-release-info', '--format', '$(REPO_URI) $(RELEASE)'];
  const targets = (await run('apt-get', ['indextargets', ...format])).split('\n');
  const archive = archiveOf(thisSystem, targets);
  if (!archive) throw new Error('apt lists no mirror of Debian or Ubuntu');
  const { distribution, address, suites, components } = archive;
  if ('suite' in wanted && distribution !== 'debian')
    throw new Error('apt lists no mirror of Debian');
  const keyring = `/usr/share/keyrings/${distribution}-archive-keyring.gpg`;
  return ('suite' in wanted ? [wanted.suite] : suites)
    .map((suite) => `${wanted.type} [signed-by=${keyring}] ${address} ${suite} ${components}\n`)
    .join('');
}

/** Runs `use` with an apt whose sources, lists and cache are its own: it needs no root. */
export async function withPrivateApt<T>(wanted: Wanted, use: (apt: Apt) => Promise<T>): Promise<T> {
  const home = join(cache, `apt-${wanted.type}-${String(process.pid)}`);
  for (const folder of ['lists/partial', 'cache/archives/partial', 'empty']) {
    mkdirSync(join(home, folder), { recursive: true });
  }
  try {
    const list = join(home, 'sources.list');
    writeFileSync(list, await sourcesFor(wanted));
    const settings = [
      `Dir::Etc::sourcelist=${list}`,
      `Dir::Etc::sourceparts=${join(home, 'empty')}`,
      `Dir::State::lists=${join(home, 'lists')}`,
      `Dir::Cache=${join(home, 'cache')}`,
      'Debug::NoLocking=1',
    ].flatMap((setting) => ['-o', setting]);
    // The system's update hooks would write outside this folder.
    const hooks = join(home, 'no-hooks.conf');
    writeFileSync(
      hooks,
      '#clear APT::Update::Post-Invoke;\n#clear APT::Update::Post-Invoke-Success;\n',
    );
    const apt: Apt = (program, args, cwd) =>
      run(program, ['-c', hooks, ...settings, ...args], { cwd: cwd ?? home });
    await apt('apt-get', ['update', '--error-on=any']);
    return await use(apt);
  } finally {
    rmSync(home, { recursive: true, force: true });
  }
}

/** Downloads binary packages and unpacks them under `folder`, installing nothing. */
export async function unpack(apt: Apt, packages: readonly string[], folder: string): Promise<void> {
  const downloads = join(folder, 'downloads');
  mkdirSync(downloads, { recursive: true });
  // Knowing what is installed, apt would want those very versions, which this suite may lack.
  await apt('apt-get', ['-o', 'Dir::State::status=/dev/null', 'download', ...packages], downloads);
  for (const file of readdirSync(downloads))
    await run('dpkg', ['-x', join(downloads, file), folder]);
  rmSync(downloads, { recursive: true });
}

/** The folder that holds a Debian package's files, for real documents in tests and benchmarks. */
export function debianPackage(name: string): Promise<string> {
  return once(join(cache, 'debian', name), (draft) => {
    say(`downloading Debian's ${name}`);
    return withPrivateApt({ type: 'deb' }, (apt) => unpack(apt, [name], draft));
  });
}
