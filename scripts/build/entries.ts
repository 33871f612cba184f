// The package's entry points: each name in dist/, with its module under src/.

/** What users import. Each has its rows in the `exports` and `typesVersions` of package.json. */
export const LIBRARIES = {
  index: 'index',
  node: 'node-entry',
  schematron: 'schematron/index',
  libxmljs2: 'compat/libxmljs2/index',
  libxmljs: 'compat/libxmljs/index',
  'libxmljs-0.19': 'compat/libxmljs-0.19/index',
  'node-expat': 'compat/node-expat/index',
};

/** Those that also run in browsers, with the file that a page without a bundler loads. */
export const FOR_BROWSERS = { index: 'browser', schematron: 'browser-schematron' };

export const PROGRAMS = { cli: 'cli/main', pool: 'batch/pool', worker: 'batch/worker' };

/**
 * What Node loads on first use. Code outside such a module's folder may touch its exports only inside
 * functions. One that is also a library has the same name in both lists.
 */
export const LAZY = {
  xinclude: 'xinclude/xinclude',
  'dtd-mistakes': 'engine/dtd-mistakes/listener',
  relaxng: 'relaxng/index',
  xsd: 'xsd/index',
  schematron: 'schematron/index',
};

export const BINARIES = ['xmlwrap.wasm', 'drop-in.wasm'];
