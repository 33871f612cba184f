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
 * The parts that Node loads on first use, each with its modules and folders under src/. The first
 * match counts, and `core` takes what is left. Start-up grows with the size of the code, so
 * `core` should hold only what it takes to parse and read a tree, and what 'xmlwrap' exports.
 */
export const PARTS = {
  // The bundler writes each of these numbers where it is used, so this part never loads.
  layout: 'engine/generated/layout',
  words: 'engine/syntax/scene engine/syntax/words engine/libxml2-errors grammar/mistakes/prose',
  encodings: 'encoding/standards encoding/tables encoding/transcode',
  tree: `save engine/output encoding/encode encoding/encode-label encoding/html html engine/html-parser
    engine/xpath engine/tree/xpath tree/select engine/tree/edit engine/tree/copy engine/tree/declarations
    engine/tree/namespaces engine/tree/prolog tree/placement tree/sort tree/path tree/create`,
  writer:
    'writer/byte-buffer writer/destination writer/scope writer/stack writer/values writer/write-node',
  resolve: `base/url resolve/allow-list resolve/chunks resolve/pump resolve/recording resolve/rereadable
    resolve/retry resolve/whole resolve/catalog resolve/catalog-file`,
  stream: 'engine/stream',
  validate: `validate/pass validate/dtd-cache validate/hints validate/any-language validate/languages relaxng/detect
    schema/compilation schema/compile schema/validate-tree engine/dtd engine/every-one engine/plain-xml
    engine/prolog-reader engine/relay engine/resident engine/validator grammar/events grammar/plain-xml
    grammar/compilation base/work xsd/hint`,
  mistakes: 'grammar/mistakes engine/dtd-mistakes',
  xinclude: 'xinclude engine/xinclude',
  datatypes: 'datatypes',
  relaxng: 'relaxng',
  xsd: 'xsd',
  schematron: 'schematron xpath2 engine/tree/recital',
};

/** What only other entry points than 'xmlwrap' use. It is split up by who uses it. */
export const OUTSIDE_CORE = `batch cli compat node node-entry engine/compat engine/stream/tokens
  binary/drop-in base/underline`;

export const BINARIES = ['xmlwrap.wasm', 'drop-in.wasm'];
