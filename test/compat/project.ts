import { execFileSync } from 'node:child_process';
import { API_VERSIONS } from '../../src/compat/shared/api-versions.js';
import { folderWith, projectPath } from '../support/fixtures.js';

/** What `dependencies` and `overrides` name a stand-in by. */
export const standIn = (name) =>
  `file:${projectPath(`build/pack/xmlwrap-${name}-${API_VERSIONS[name]}.tgz`)}`;

/** Installs a project with these files, with no install script. Returns its folder. */
export function installed(manifest, files = {}) {
  const folder = folderWith({ ...files, 'package.json': JSON.stringify(manifest) });
  const flags = ['--ignore-scripts', '--prefer-offline', '--no-audit', '--no-fund', '--silent'];
  execFileSync('npm', ['install', ...flags], { cwd: folder });
  return folder;
}

export const runNode = (folder, ...given) =>
  execFileSync(process.execPath, given, { cwd: folder, encoding: 'utf8', stdio: 'pipe' }).trim();
