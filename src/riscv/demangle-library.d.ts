declare module 'gecko-profiler-demangle/index_bg.js' {
  export function __wbg_set_wasm(exports: object): void;
  export function demangle_any(name: string): string;
}

/** The bundler and the test runner both load such a file as its bytes. */
declare module '*.wasm' {
  const binary: Uint8Array;
  export default binary;
}
