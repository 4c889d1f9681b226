// The package types only its main entry, which also loads the grammar of every property.
declare module '@eslint/css-tree/parser' {
  import { parse } from '@eslint/css-tree';
  export default parse;
}

declare module '@eslint/css-tree/utils' {
  export { string } from '@eslint/css-tree';
}
