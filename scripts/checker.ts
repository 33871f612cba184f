// Builds the checker page into build/checker/, and serves it on loopback.
//
//   checker.ts               builds and serves, on the port in PORT or the first free one from 4173
//   checker.ts build [DIR]   only builds
import { join, resolve } from 'node:path';
import { build, preview, type InlineConfig } from 'vite';
import { root, say } from './build/shell.js';

const [command, folder = join(root, 'build/checker')] = process.argv.slice(2);
if (command !== undefined && command !== 'build') {
  say('usage: checker.ts [build [DIR]]');
  process.exit(2);
}

const config = {
  root: join(root, 'src/checker'),
  configFile: false,
  // The files work from any folder of any server.
  base: './',
  logLevel: 'warn',
  worker: { format: 'es' },
  build: {
    outDir: resolve(folder),
    // A folder that the caller names may hold other things.
    emptyOutDir: process.argv.length <= 3,
    modulePreload: false,
  },
  preview: { host: '127.0.0.1', port: Number(process.env.PORT ?? 4173) },
} satisfies InlineConfig;

await build(config);
if (command === 'build') {
  say(`wrote the checker to ${config.build.outDir}`);
} else {
  const server = await preview(config);
  say(`the checker is at ${server.resolvedUrls?.local[0] ?? ''} (Ctrl-C stops it)`);
}
