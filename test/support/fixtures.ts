import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';
import { setDropInModule } from '../../src/binary/drop-in.js';
import { init } from '../../src/index.js';

export const projectPath = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
export const casePath = (path) => projectPath(`test/fixtures/cases/${path}`);
export const caseBytes = (path) => readFileSync(casePath(path));

/** A folder with these files, removed when the test ends. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'xmlwrap-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries<any>(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** Switches to the build that poisons freed memory, traps on a double free and can fail allocations. */
export function useDebugBuild() {
  const module = new WebAssembly.Module(readFileSync(projectPath('build/xmlwrap.debug.wasm')));
  setDropInModule(module);
  return init(module);
}

export function useReleaseBuild() {
  setDropInModule(undefined);
  return init(readFileSync(projectPath('src/binary/xmlwrap.wasm')));
}

/** What `work` throws. */
export function thrownBy(work) {
  try {
    work();
  } catch (error) {
    return error as any;
  }
  throw new Error('nothing was thrown');
}
