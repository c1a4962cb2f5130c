// The types of results lead to those of the simulator, which need these. The bundler refuses any use of Node itself.
/// <reference types="node" />
import '../../riscv/demangle-library';
