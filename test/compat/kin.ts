import { loadBinding } from '../../scripts/peers/peers.js';
import * as old from '../../src/compat/libxmljs-0.19/index.js';
import * as libxmljs from '../../src/compat/libxmljs/index.js';
import * as libxmljs2 from '../../src/compat/libxmljs2/index.js';

const pair = async (name, ours) => ({
  name,
  isOld: ours === old,
  ours,
  native: (await loadBinding(name)) as any,
});

/** The two APIs that share their code, each with its binding. */
export const KIN = [await pair('libxmljs2', libxmljs2), await pair('libxmljs-0.19', old)];

export const ALL_APIS = [...KIN, await pair('libxmljs', libxmljs)];
