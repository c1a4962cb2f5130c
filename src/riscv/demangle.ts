import * as bindings from 'gecko-profiler-demangle/index_bg.js';
import binary from 'gecko-profiler-demangle/index_bg.wasm';

/** Node has this, but TypeScript declares it only along with the DOM. */
declare const WebAssembly: {
  Module: new (binary: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: { __wbindgen_start(): void } };
};

let isStarted = false;

/** The library's own entry point imports WebAssembly as a module, which neither Node 20 nor esbuild does. */
function start(): void {
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(binary), { './index_bg.js': bindings });
  bindings.__wbg_set_wasm(exports);
  exports.__wbindgen_start();
  isStarted = true;
}

/** Reads C++ names and both of Rust's schemes. Any other name stays as it is. */
export function demangle(name: string): string {
  if (!/^_[ZR]/.test(name)) return name;
  if (!isStarted) start();
  const readable = bindings.demangle_any(name);
  // The library takes the underscore off a name that it cannot read.
  return readable === name.slice(1) ? name : readable;
}
