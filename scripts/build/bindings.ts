// Generates the TypeScript view of our C, so that no offset or signature is ever typed in twice.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { compile, native, nativeFiles } from './compile.js';
import { root, writeIfChanged } from './shell.js';
import { sourceVersion } from './source.js';
import type { Toolchain } from './toolchain.js';

const HEADER = '// Generated from native/ by scripts/build/bindings.ts.\n';

interface Signature {
  name: string;
  result: string;
  parameters: string[];
}

function signatures(marker: string, files: readonly string[]): Signature[] {
  const pattern = new RegExp(`^${marker}\\s+([\\w\\s*]+?)\\b(\\w+)\\(([^)]*)\\)`, 'gm');
  return files.flatMap((file) =>
    [...readFileSync(join(native, file), 'utf8').matchAll(pattern)].map(
      ([, result = '', name = '', list = '']) => ({
        name,
        result: result.trim(),
        parameters: list === 'void' ? [] : list.split(',').map((parameter) => parameter.trim()),
      }),
    ),
  );
}

const nameOf = (parameter: string): string => `${/\w+$/.exec(parameter)?.[0] ?? ''}_`;
const isUnsigned = (type: string): boolean => /\*|size_t|unsigned|uint32_t/.test(type);

function member({ name, result, parameters }: Signature): string {
  const list = parameters.map((parameter) => `${nameOf(parameter)}: number`).join(', ');
  return `  /** \`${result} ${name}(${parameters.join(', ')})\` */\n  ${name}(${list}): ${result === 'void' ? 'void' : 'number'};\n`;
}

function bindings(): string {
  const exported = signatures('XW_EXPORT', nativeFiles(/\.c$/));
  const imported = signatures('XW_IMPORT', ['host.h']);
  const calls = exported.map(({ name, result, parameters }) => {
    const list = parameters.map(nameOf).join(', ');
    const call = `this.raw.${name}(${list})${isUnsigned(result) ? ' >>> 0' : ''}`;
    return `  ${name}(${list}) { try { return ${call}; } catch (error) { throw this.trapped(error); } },\n`;
  });
  const callbacks = imported.map(({ name, parameters }) => {
    const values = parameters.map(
      (parameter) => nameOf(parameter) + (isUnsigned(parameter) ? ' >>> 0' : ''),
    );
    return `    ${name}: (${parameters.map(nameOf).join(', ')}) => host.${name}(${values.join(', ')}),\n`;
  });
  return `${HEADER}
export interface Exports {\n${exported.map(member).join('')}}

export interface Imports {\n${imported.map(member).join('')}}

type Trapped = (error: unknown) => unknown;

/**
 * One prototype for all instances. V8 takes its members for constants, and keeps it through several
 * collections, so it must not reach any instance's memory.
 */
const CALLS: Exports & ThisType<{ raw: Exports; trapped: Trapped }> = {\n${calls.join('')}};

/** Makes returned pointers unsigned, and passes whatever unwinds out of C through \`trapped\`. */
export function bindExports(raw: Exports, trapped: Trapped): Exports {
  return Object.assign(Object.create(CALLS) as Exports, { raw, trapped });
}

/** Makes pointer arguments unsigned. */
export function bindImports(host: Imports): Imports {
  return {\n${callbacks.join('')}  };
}
`;
}

/** The values of every XW_CONSTANT, as the compiler computes them for WebAssembly. */
async function layout(toolchain: Toolchain, source: string): Promise<string> {
  const units = nativeFiles(/\.c$/)
    .filter((file) =>
      /^XW_(CONSTANT|FIELD|NAMED)\(/m.test(readFileSync(join(native, file), 'utf8')),
    )
    .map((file) => ({
      folder: native,
      file,
      flags: ['-S', '-emit-llvm', '-msimd128', '-DXW_LAYOUT', '-w'],
    }));
  const lines = (await compile(toolchain, source, units)).flatMap((output) =>
    [...readFileSync(output, 'utf8').matchAll(/^@xw_constant_(\w+) = .*?i32 (-?\d+)/gm)].map(
      ([, name = '', value = '']) => `export const ${name} = ${value};\n`,
    ),
  );
  return `${HEADER}export const LIBXML2_VERSION: string = '${sourceVersion(source)}';\n${lines.join('')}`;
}

export async function generateBindings(toolchain: Toolchain, source: string): Promise<void> {
  const folder = join(root, 'src/engine/generated');
  writeIfChanged(join(folder, 'bindings.ts'), bindings());
  writeIfChanged(join(folder, 'layout.ts'), await layout(toolchain, source));
}
