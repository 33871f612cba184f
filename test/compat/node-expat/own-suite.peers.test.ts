// The tests of node-expat 2.3.10, which is the last version whose package has them.
import { spawnSync } from 'node:child_process';
import { cpSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { bindingFolder, peerModules } from '../../../scripts/peers/peers.js';
import { unpacked } from '../project.js';

test('the stand-in passes the suite of node-expat', async () => {
  const modules = await peerModules();
  const folder = unpacked(['node-expat'], {
    'lib/node-expat.js': "module.exports = require('node-expat');",
  });
  cpSync(join(modules, 'node-expat-2.3/test'), join(folder, 'test'), { recursive: true });
  symlinkSync(await bindingFolder('iconv'), join(folder, 'node_modules/iconv'));
  const command = [join(modules, 'vows/bin/vows'), '--spec', '--no-color', 'test/index.js'];
  const { stdout, stderr, status } = spawnSync(process.execPath, command, {
    cwd: folder,
    env: { NODE_PATH: modules },
    encoding: 'utf8',
  });
  expect(stdout + stderr).toContain('OK » 32 honored');
  expect(status).toBe(0);
});
