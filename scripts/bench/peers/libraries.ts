// The libraries that more than one row needs. Ours is dist/, as users get it.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type * as Libxmljs2 from '../../../src/compat/libxmljs2/index.js';
import type * as Xmlwrap from '../../../src/index.js';
import { root } from '../../build/shell.js';
import { loadBinding } from '../../peers/peers.js';

export const require = createRequire(join(root, 'package.json'));

export const xmlwrap = require('./dist/index.cjs') as typeof Xmlwrap;

export type Binding = typeof Libxmljs2;

export const libxmljs2 = async (): Promise<Binding> => (await loadBinding('libxmljs2')) as Binding;
