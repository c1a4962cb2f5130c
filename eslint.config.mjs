import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** A folder of src/ imports only from the folders before it. */
const layers = [
  'state',
  'trace',
  'riscv',
  'language',
  'formats',
  'pipeline',
  'mechanisms',
  'plugins',
  'machine',
  'debugger',
  'study',
  'library',
  'adapter',
  'language-server',
  'cli',
  'webview',
  'extension',
];

function layering(layer, index) {
  const patterns = layers.slice(index + 1).map((later) => ({
    regex: `^(\\.\\./)+${later}/`,
    message: `src/${layer} comes before src/${later}; see docs/architecture.md.`,
  }));
  if (layer !== 'extension')
    patterns.push({ regex: '^vscode$', message: 'Only src/extension imports vscode.' });
  return { files: [`src/${layer}/**/*.ts`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

export default defineConfig(
  { ignores: ['dist', '.cache'] },
  { languageOptions: { globals: globals.node } },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    files: ['src/**/*.ts'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      // Enumerations are stored in typed arrays and come back as numbers.
      '@typescript-eslint/no-unsafe-enum-comparison': 'off',
      // Groups of limits are enumerations too, since those compile to literals.
      '@typescript-eslint/no-duplicate-enum-values': 'off',
      // The bundler compiles a file at a time, and cannot count on from another file's enumeration.
      'no-restricted-syntax': [
        'error',
        { selector: 'TSEnumMember MemberExpression', message: 'Give an enumeration member a literal value.' },
      ],
      eqeqeq: 'error',
    },
  },
  {
    files: ['src/extension/**/*.ts'],
    ignores: ['src/extension/prompts.ts'],
    rules: {
      'no-restricted-properties': [
        'error',
        ...['showInputBox', 'showQuickPick'].map((property) => ({ property, message: 'Use prompts.ts.' })),
      ],
    },
  },
  layers.map(layering),
);
