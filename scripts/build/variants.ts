import { native, nativeFiles, type Unit } from './compile.js';

/**
 * libxml2's files that the profile shows. The others are compiled for size, even the parser, whose
 * hot loops are native/fast's. -Oz saves under 1 KB more, and LTO adds 6 KB.
 */
const HOT = 'dict hash xmlstring buf xpath'.split(' ');
const COLD = (
  'parser parserInternals SAX2 tree valid entities error encoding globals threads list chvalid uri xmlIO xmlmemory xmlsave ' +
  'xmlregexp xmlschemas xmlschemastypes relaxng schematron pattern HTMLparser HTMLtree'
).split(' ');

const FILE_FLAGS: Record<string, string[]> = {
  // native/parse/input.c defines these two, so that paths and URLs resolve in one place.
  uri: ['-DxmlBuildURISafe=xmlStockBuildURISafe', '-DxmlBuildURI=xmlStockBuildURI'],
  // The one file that may use memory.copy and memory.fill. Its loops must not become calls to itself.
  'core/bytes.c': ['-mbulk-memory', '-fno-builtin'],
};

const FEATURES = ['-msimd128', '-msign-ext', '-mnontrapping-fptoint'];
// We build against one version of libxml2, so the fields and calls that it deprecates are safe to use.
const WARNINGS = [
  '-std=gnu11',
  '-Wall',
  '-Wextra',
  '-Werror',
  '-DXML_DEPRECATED=',
  '-DXML_DEPRECATED_MEMBER=',
];

export interface Variant {
  /** The binary's path in the project. */
  readonly output: string;
  /** For our C alone. */
  readonly defines: readonly string[];
  readonly link: readonly string[];
  readonly patches?: (name: string) => boolean;
  /** Its libxml2 does not call what only the libxmljs APIs need, so that the linker drops that. */
  readonly isLean?: boolean;
  /** Those of our files that it never calls. */
  readonly leavesOut?: RegExp;
}

/** native/parse/no_tree_validation.c says why. */
const LEAN_FLAGS: Record<string, string[]> = {
  SAX2: ['-DxmlValidateOneElement=no_tree_validation'],
};

/** `release` and `drop-in` ship. To run on another, pass its bytes to `init`. */
export const VARIANTS: Record<string, Variant> = {
  release: {
    output: 'src/binary/xmlwrap.wasm',
    defines: [],
    link: ['-Oz'],
    isLean: true,
    leavesOut: /^compat\/(?:calls|html|ids|schema)/,
  },
  'drop-in': {
    output: 'src/binary/drop-in.wasm',
    defines: [],
    link: ['-Oz'],
    leavesOut: /^stream\/tokens/,
  },
  // Poisons freed memory, traps on a double free, and can fail a chosen allocation.
  debug: {
    output: 'build/xmlwrap.debug.wasm',
    defines: ['-DXW_DEBUG'],
    link: ['-O1', '--profiling-funcs'],
  },
  // libxml2 without the patches that only make it faster or smaller, for the differential test.
  plain: {
    output: 'build/xmlwrap.plain.wasm',
    defines: [],
    link: ['-O1'],
    patches: (name) => !name.startsWith('3'),
  },
  // The release with function names, for profiles.
  profile: {
    output: 'build/xmlwrap.profile.wasm',
    defines: [],
    link: ['-Oz', '--profiling-funcs'],
  },
};

export function unitsOf(variant: Variant, source: string): Unit[] {
  const libxml2 =
    (level: string) =>
    (name: string): Unit => ({
      folder: source,
      file: `${name}.c`,
      flags: [
        '-c',
        level,
        '-w',
        '-DNDEBUG',
        ...FEATURES,
        ...(FILE_FLAGS[name] ?? []),
        ...((variant.isLean && LEAN_FLAGS[name]) || []),
      ],
    });
  const ours = nativeFiles(/\.c$/)
    .filter((file) => !variant.leavesOut?.test(file))
    .map((file) => ({
      folder: native,
      file,
      flags: [
        '-c',
        '-O2',
        ...WARNINGS,
        ...FEATURES,
        ...variant.defines,
        ...(FILE_FLAGS[file] ?? []),
      ],
    }));
  return [...ours, ...HOT.map(libxml2('-O2')), ...COLD.map(libxml2('-Os'))];
}

export const LINK_FLAGS = [
  ...FEATURES,
  '-mbulk-memory',
  '--no-entry',
  '-sSTANDALONE_WASM=1',
  // The functions of native/host.h stay undefined, as imports.
  '-sERROR_ON_UNDEFINED_SYMBOLS=0',
  '-sALLOW_MEMORY_GROWTH=1',
  '-sINITIAL_MEMORY=4MB',
  // The stack comes first and the last megabyte is never mapped, so that an overflow wraps to an
  // address that traps. WebAssembly has no guard page.
  '-sMAXIMUM_MEMORY=4095MB',
  '-sTOTAL_STACK=2MB',
  '-Wl,--stack-first',
  // V8 compiles a function whole, on its first call and again once it is hot, and a process waits
  // for that as it ends. So a rare path must not be folded into its one caller.
  '-sBINARYEN_EXTRA_PASSES=--one-caller-inline-max-function-size=64',
];
