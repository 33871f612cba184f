import { readdirSync } from 'node:fs';
import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/**
 * From the bottom up, each folder of src/ and those that it may import, which all stand before it.
 * Every folder may import `base`. docs/architecture.md gives their jobs.
 */
const IMPORTS = {
  base: '',
  encoding: '',
  binary: '',
  datatypes: '',
  grammar: 'datatypes',
  relaxng: 'datatypes grammar',
  xsd: 'datatypes grammar',
  engine: 'encoding binary grammar',
  resolve: 'encoding binary grammar engine',
  save: 'encoding engine',
  html: 'engine',
  xpath: 'engine',
  xinclude: 'encoding engine resolve',
  schema: 'grammar relaxng xsd engine resolve',
  tree: 'encoding engine resolve save html xpath xinclude schema',
  xpath2: 'datatypes engine tree',
  schematron: 'datatypes grammar relaxng engine resolve schema tree xpath2',
  validate: 'binary grammar relaxng engine resolve xinclude schema tree schematron',
  stream: 'binary engine resolve tree',
  writer: 'engine tree',
  node: 'encoding grammar engine resolve save schema tree schematron validate',
  batch: 'binary resolve schema validate node',
  cli: 'encoding xpath tree writer node batch',
  checker: 'encoding binary resolve schema tree schematron validate',
  compat: 'encoding binary engine xinclude tree node',
};
const FOLDERS = Object.keys(IMPORTS);
const MAY_USE_NODE = ['node', 'batch', 'cli', 'compat'];

for (const entry of readdirSync(new URL('src', import.meta.url), { withFileTypes: true }))
  if (entry.isDirectory() && !FOLDERS.includes(entry.name))
    throw new Error(`src/${entry.name} needs a row in IMPORTS`);

/** The rule for the files that lie `depth` folders below src/`folder`. */
function importRule(folder, depth) {
  const allowed = ['base', ...IMPORTS[folder].split(' ').filter(Boolean)];
  const above = allowed.find((each) => !FOLDERS.slice(0, FOLDERS.indexOf(folder)).includes(each));
  if (above && folder !== 'base')
    throw new Error(`${folder} cannot import ${above}, which is not below it`);
  const patterns = [];
  const forbid = (regex, message) => patterns.push({ regex, message });
  forbid(
    `^(\\.\\./){${depth + 1}}(?!(${allowed.join('|')})/|version\\.js)`,
    `src/${folder} imports only ${allowed.join(', ')}.`,
  );
  if (!MAY_USE_NODE.includes(folder)) forbid('^node:', 'This folder also runs in browsers.');
  if (folder !== 'engine') forbid('/generated/', 'Only src/engine sees pointers and offsets.');
  return {
    files: [`src/${folder}/${'*/'.repeat(depth)}*.ts`],
    ignores: ['src/binary/{loader.node,shipped,lazily}.ts'],
    rules: { 'no-restricted-imports': ['error', { patterns }] },
  };
}

export default defineConfig(
  { ignores: ['build', 'dist', 'src/engine/generated', 'test/**/fixtures', '**/node_modules'] },
  js.configs.recommended,
  tseslint.configs.strict,
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  {
    files: ['src/**/*.ts', 'scripts/**/*.ts'],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
    },
  },
  {
    // Only `any` lets all that compiles against @types/node-expat compile against these types.
    files: ['src/compat/node-expat/types.ts'],
    rules: { '@typescript-eslint/no-explicit-any': 'off' },
  },
  {
    files: ['test/**'],
    rules: {
      '@typescript-eslint/no-explicit-any': 'off',
      '@typescript-eslint/no-non-null-assertion': 'off',
    },
  },
  { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  FOLDERS.flatMap((folder) => [0, 1, 2].map((depth) => importRule(folder, depth))),
);
