// Each folder of fixtures has a schema, and documents whose names give Xerces's verdict.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { validate } from '../../src/index.js';
import { loadSchema } from '../../src/node-entry.js';
import { projectPath } from '../support/fixtures.js';

const cases = projectPath('test/xsd/fixtures');

test.each(readdirSync(cases))('%s', async (name) => {
  const folder = join(cases, name);
  const schema = await loadSchema(join(folder, 'schema.xsd'), {
    strict: true,
    systemCatalogs: false,
  });
  const files = readdirSync(folder).filter((file) => file.endsWith('.xml'));
  const valid = files.filter(
    (file) => validate(readFileSync(join(folder, file)), { schema }).valid,
  );
  expect(valid).toEqual(files.filter((file) => file.startsWith('valid')));
});
