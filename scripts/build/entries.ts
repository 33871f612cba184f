// The package's entry points: each name in dist/, with its module under src/.

/** What users import. */
export const LIBRARIES = {
  index: 'index',
  node: 'node-entry',
  libxmljs2: 'compat/libxmljs2/index',
  libxmljs: 'compat/libxmljs/index',
};

export const PROGRAMS = { cli: 'cli/main', worker: 'batch/worker' };
