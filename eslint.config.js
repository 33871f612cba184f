import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** From the bottom up. A folder may import its own layer and those below. */
const LAYERS = [
  ['base'],
  ['encoding'],
  ['engine'],
  ['resolve'],
  ['stream', 'validate', 'tree'],
  ['node'],
  ['cli', 'checker', 'compat'],
];
const MAY_USE_NODE = ['node', 'cli', 'compat'];

function importRule(folder, above) {
  const patterns = [];
  const forbid = (regex, message) => patterns.push({ regex, message });
  if (above.length > 0)
    forbid(`^(\\.\\./)+(${above.join('|')})/`, 'Imports point down the layers.');
  if (!MAY_USE_NODE.includes(folder)) forbid('^node:', 'This folder also runs in browsers.');
  if (folder !== 'engine') forbid('/generated/', 'Only src/engine sees pointers and offsets.');
  return {
    files: [`src/${folder}/**`],
    ignores: ['src/engine/loader.node.ts'],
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
    files: ['test/**'],
    rules: {
      '@typescript-eslint/no-explicit-any': 'off',
      '@typescript-eslint/no-non-null-assertion': 'off',
    },
  },
  LAYERS.flatMap((layer, i) =>
    layer.map((folder) => importRule(folder, LAYERS.slice(i + 1).flat())),
  ),
);
