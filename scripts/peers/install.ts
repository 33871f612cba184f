// Compiles the native bindings ahead of the tests, which would time out on it.
import { BINDINGS, bindingFolder } from './peers.js';

for (const name of BINDINGS) await bindingFolder(name);
