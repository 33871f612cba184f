// The tests that libxmljs 0.19 ships with, run on the stand-in from where they are installed.
import { cpSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { peerModules } from '../../scripts/peers/peers.js';
import { projectPath } from '../support/fixtures.js';
import { runNode, unpacked } from './project.js';

/** These count what the garbage collector has freed. */
const OF_COLLECTION = /^(?:memory_management|ref_integrity|z_memory_leak)/;

test('libxmljs 0.19 passes its own suite', async () => {
  const folder = join(unpacked(['libxmljs-0.19']), 'node_modules/libxmljs-0.19');
  cpSync(join(await peerModules(), 'libxmljs-0.19/test'), join(folder, 'test'), {
    recursive: true,
  });
  const files = readdirSync(join(folder, 'test'))
    .filter((file) => file.endsWith('.js') && !OF_COLLECTION.test(file))
    .map((file) => `test/${file}`);
  const output = runNode(
    folder,
    '--expose-gc',
    projectPath('test/compat/suite-runner.cjs'),
    ...files,
  );
  const { passed, failed } = JSON.parse(output.split('\n').at(-1)!);
  // A fault within an entity has the column of the reference, as the manual says.
  expect(failed).toEqual(['xml_parser: recoverable_parse: 8 == 13']);
  expect(passed).toHaveLength(116);
});
