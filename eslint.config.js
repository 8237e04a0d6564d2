import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import globals from 'globals';
import ts from 'typescript-eslint';

const folders = (...names) => ({
  regex: `^(\\.\\./)+(${names.join('|')})/`,
  message: 'Imports run one way: see docs/architecture.md.',
});
const electron = { regex: '^electron$', allowTypeImports: true, message: 'Loading electron starts its download.' };
const userInterface = { regex: '^(react|react-dom|ol)(/|$)', message: 'Only renderer/ draws.' };
const forbid = (files, ...patterns) => ({
  files,
  rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns }] },
});
const aboveCore = [folders('service', 'electron', 'renderer', 'cli'), electron, userInterface];

export default ts.config(
  { ignores: ['dist', 'release', '.cache'] },
  js.configs.recommended,
  ts.configs.strict,
  { languageOptions: { globals: globals.node } },
  {
    files: ['{core,service,electron,renderer,cli,bench}/**/*.{ts,tsx}'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      eqeqeq: ['error', 'smart'],
    },
  },
  {
    files: ['renderer/**/*.{ts,tsx}'],
    plugins: { 'react-hooks': reactHooks },
    rules: { 'react-hooks/rules-of-hooks': 'error', 'react-hooks/exhaustive-deps': 'error' },
  },
  forbid(['test/**', 'bench/**', 'scripts/**'], electron),
  forbid(['core/**'], ...aboveCore),
  forbid(['core/audit/**'], ...aboveCore, folders('topology', 'measures', 'methods', 'constraints', 'engine')),
  forbid(['service/**'], folders('electron', 'renderer', 'cli'), electron, userInterface),
  forbid(['cli/**'], folders('electron', 'renderer'), electron, userInterface),
  forbid(['electron/**'], folders('renderer', 'cli'), userInterface),
  forbid(
    ['renderer/**'],
    { ...folders('service', 'core'), allowTypeImports: true },
    folders('electron', 'cli'),
    electron,
  ),
);
