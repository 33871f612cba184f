// The recipes of docs/libxmljs.md, as they are written there. No install here has a network.
import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, test } from 'vitest';
import { peerModules } from '../../scripts/peers/peers.js';
import { folderWith, projectPath } from '../support/fixtures.js';
import { standIn } from './project.js';

const MANUAL = readFileSync(projectPath('docs/libxmljs.md'), 'utf8');
const TARBALL = standIn('libxmljs2').replace('file:', '');
const modules = await peerModules();

const recipe = (heading) => /```\w+\n([^]*?)```/.exec(MANUAL.split(`### ${heading}\n`)[1]!)![1]!;

/** A package that uses the binding, and tells which package it got. */
const USER = {
  'package/index.js': `module.exports =
    require('libxmljs2/package.json').name + require('libxmljs2').parseXml('<a> works</a>').root().text();`,
};
const NAMED = { name: 'user', version: '1.0.0' };

/** Each call has caches of its own, so that nothing is found but through the project. */
function run(folder, [program, ...given]: string[]) {
  const caches = folderWith({});
  const inherited = Object.entries(process.env).filter(([name]) => !/^npm_|^CI$/i.test(name));
  const env = {
    ...Object.fromEntries(inherited),
    npm_config_cache: caches,
    npm_config_store_dir: caches,
    npm_config_offline: 'true',
    npm_config_update_notifier: 'false',
    npm_config_audit: 'false',
    YARN_CACHE_FOLDER: caches,
    YARN_GLOBAL_FOLDER: join(folder, '.caches'),
    YARN_ENABLE_NETWORK: 'false',
    YARN_ENABLE_TELEMETRY: 'false',
    YARN_ENABLE_IMMUTABLE_INSTALLS: 'false',
  };
  return execFileSync(program!, given, { cwd: folder, env, encoding: 'utf8', stdio: 'pipe' });
}

function projectWith(files) {
  const folder = folderWith({ ...files, 'main.js': "console.log(require('user'))" });
  cpSync(TARBALL, join(folder, 'vendor', basename(TARBALL)));
  return folder;
}

const node = process.execPath;
const pnpm = [node, join(modules, 'pnpm/bin/pnpm.cjs'), 'install'];
const yarn1 = [node, join(modules, 'yarn/bin/yarn.js'), '--offline', '--non-interactive'];
const yarn4 = [node, join(modules, '@yarnpkg/cli-dist/bin/yarn.js')];

test.each([
  { name: 'npm', lock: 'package-lock.json', install: ['npm', 'install'], again: ['npm', 'ci'] },
  { name: 'pnpm', lock: 'pnpm-lock.yaml', install: pnpm, again: [...pnpm, '--frozen-lockfile'] },
  { name: 'Yarn 1', lock: 'yarn.lock', install: yarn1, again: [...yarn1, '--frozen-lockfile'] },
  {
    name: 'Yarn 4',
    lock: 'yarn.lock',
    install: yarn4,
    again: [...yarn4, '--immutable'],
    start: [...yarn4, 'node'],
  },
])('$name survives its lock file and a move', ({ name, lock, install, again, start = [node] }) => {
  const text = recipe(name.split(' ')[0]);
  const settings = name === 'pnpm' ? {} : JSON.parse(text);
  const dependencies = { ...settings.dependencies, user: 'file:./vendor/user.tgz' };
  const first = projectWith({
    'package.json': JSON.stringify({ name: 'app', ...settings, dependencies }),
    ...(name === 'pnpm' && { 'pnpm-workspace.yaml': text }),
    ...USER,
    'package/package.json': JSON.stringify({ ...NAMED, dependencies: { libxmljs2: '^0.35.0' } }),
  });
  run(first, ['tar', 'czf', 'vendor/user.tgz', 'package']);
  rmSync(join(first, 'package'), { recursive: true });
  run(first, install);

  const moved = join(folderWith({}), 'another', 'checkout');
  const isCommitted = (path) => !/^(?:node_modules$|\.)/.test(basename(path));
  cpSync(first, moved, { recursive: true, filter: (path) => path === first || isCommitted(path) });
  rmSync(first, { recursive: true });
  run(moved, again);
  expect(run(moved, [...start, 'main.js']).trim()).toBe('xmlwrap-libxmljs2 works');

  const check = recipe('Checking that it took').replaceAll('package-lock.json', lock);
  expect(run(moved, ['sh', '-c', `${check}true`])).toMatch(/^[1-9]\d*\n0\n$/);
});

test('a library brings its bundled stand-in to its users', () => {
  const manifest = { ...NAMED, ...JSON.parse(recipe('If you publish a library')) };
  const library = projectWith({
    'package.json': JSON.stringify({ ...manifest, files: ['index.js'] }),
    'index.js': USER['package/index.js'],
  });
  const app = folderWith({ 'package.json': '{}', 'main.js': "console.log(require('user'))" });
  run(library, ['npm', 'install']);
  run(library, ['npm', 'pack', '--pack-destination', app]);
  rmSync(library, { recursive: true });
  run(app, ['npm', 'install', './user-1.0.0.tgz']);
  expect(run(app, [node, 'main.js']).trim()).toBe('xmlwrap-libxmljs2 works');
});
