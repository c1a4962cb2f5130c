/** Identifiers that package.json declares too. */
export const DEBUG_TYPE = 'misspec';
export const LANGUAGE = 'mtrace';
export const ASSEMBLY = 'riscv';
export const TRACE_EDITOR = 'misspec.trace';
