import { test } from 'vitest';
import { loadSchema } from '../../src/node-entry.js';
import { projectPath } from '../support/fixtures.js';
import { checkRandomInvoices } from './support.js';

test("the manual's rules judge random invoices to the cent", async () => {
  checkRandomInvoices(await loadSchema(projectPath('docs/examples/invoice/rules.sch')), 30);
});
