// Builds dist/, which is what the package ships.
import { copyFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildForNode } from './bundle/node.js';
import { dist } from './bundle/paths.js';
import { buildTypes } from './bundle/types.js';
import { buildForBrowsers } from './bundle/web.js';
import { BINARIES } from './entries.js';
import { notices } from './notices.js';
import { root, say } from './shell.js';

say('bundling dist/');
rmSync(dist, { recursive: true, force: true });
await Promise.all([buildTypes(), buildForNode(), buildForBrowsers()]);
for (const name of BINARIES) copyFileSync(join(root, 'src/binary', name), join(dist, name));
writeFileSync(join(dist, 'THIRD-PARTY-NOTICES.txt'), await notices());
