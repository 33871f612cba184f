import { copyFileSync, mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { cache, once, root, run, say, sha256 } from './shell.js';

/**
 * The node_modules folder of the manifest in scripts/`name`, which stays out of the project's own
 * dependencies. It is installed in the build cache, and no install script runs.
 */
export async function modulesOf(name: 'peers' | 'runtimes' | 'firefox'): Promise<string> {
  const source = join(root, 'scripts', name);
  const key = sha256(readFileSync(join(source, 'package-lock.json'))).slice(0, 16);
  const folder = await once(join(cache, `${name}-${key}`), async (draft) => {
    say(`installing the packages of scripts/${name}`);
    mkdirSync(draft);
    for (const file of ['package.json', 'package-lock.json'])
      copyFileSync(join(source, file), join(draft, file));
    await run('npm', ['ci', '--ignore-scripts', '--prefer-offline', '--no-audit'], { cwd: draft });
  });
  return join(folder, 'node_modules');
}
