import { existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cache, once, run, say } from './shell.js';

const KEYRING = '/usr/share/keyrings/debian-archive-keyring.gpg';

export const hasApt = existsSync('/usr/bin/apt-get') && existsSync(KEYRING);

type Apt = (program: 'apt-get' | 'apt-cache', args: string[], cwd?: string) => Promise<string>;

/** The address and suite of the Debian mirror that apt already uses. */
async function mirror(): Promise<{ address: string; suite: string }> {
  const format = ['--no-release-info', '--format', '$(REPO_URI) $(RELEASE)'];
  const targets = (await run('apt-get', ['indextargets', ...format])).split('\n');
  const release = await run('sh', ['-c', '. /etc/os-release; echo "$VERSION_CODENAME"']);
  const suites = [release.trim(), 'stable', 'oldstable', 'testing', 'unstable', 'sid'];
  const found = targets
    .map((line) => line.split(' '))
    .filter(([, suite]) => suites.includes(suite ?? ''));
  // Third-party repositories use the same suite names, so a path that ends in /debian comes first.
  const [address, suite] =
    found.find(([uri]) => /^\w+:\/\/[^/]+\/debian\/$/.test(uri ?? '')) ?? found[0] ?? [];
  if (!address || !suite) throw new Error('apt lists no Debian mirror');
  return { address, suite };
}

/** Runs `use` with an apt whose sources, lists and cache are its own: it needs no root. */
export async function withPrivateApt<T>(
  source: { type: 'deb' } | { type: 'deb-src'; suite: string },
  use: (apt: Apt) => Promise<T>,
): Promise<T> {
  const home = join(cache, `apt-${source.type}-${String(process.pid)}`);
  for (const folder of ['lists/partial', 'cache/archives/partial', 'empty']) {
    mkdirSync(join(home, folder), { recursive: true });
  }
  try {
    const { address, suite } = { ...(await mirror()), ...source };
    const list = join(home, 'sources.list');
    writeFileSync(list, `${source.type} [signed-by=${KEYRING}] ${address} ${suite} main\n`);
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
