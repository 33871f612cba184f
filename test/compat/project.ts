import { execFileSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { packageName } from '../../scripts/build/stand-ins.js';
import { API_VERSIONS } from '../../src/compat/shared/api-versions.js';
import { folderWith, projectPath } from '../support/fixtures.js';

/** What `dependencies` and `overrides` name a stand-in by. */
export const standIn = (name) =>
  `file:${projectPath(`build/pack/${packageName(name)}-${API_VERSIONS[name]}.tgz`)}`;

/** Installs a project with these files, with no install script. Returns its folder. */
export function installed(manifest, files = {}) {
  const folder = folderWith({ ...files, 'package.json': JSON.stringify(manifest) });
  const flags = ['--ignore-scripts', '--prefer-offline', '--no-audit', '--no-fund', '--silent'];
  execFileSync('npm', ['install', ...flags], { cwd: folder });
  return folder;
}

/** A folder with these files, and with each stand-in in node_modules under the name of its API. */
export function unpacked(names, files = {}) {
  const folder = folderWith(files);
  for (const name of names) {
    const place = join(folder, 'node_modules', name);
    mkdirSync(place, { recursive: true });
    execFileSync('tar', [
      'xzf',
      standIn(name).replace('file:', ''),
      '--strip-components=1',
      '-C',
      place,
    ]);
  }
  return folder;
}

export const runNode = (folder, ...given) =>
  execFileSync(process.execPath, given, { cwd: folder, encoding: 'utf8', stdio: 'pipe' }).trim();
