import { join } from 'node:path';

export const sample = (name: string) => join(__dirname, '../../../shared/traces', name);

export const SIMPLE = 'champsim/simple-array.champsimtrace.xz';
export const PYTHIA = 'champsim/llm-pythia-70m.champsimtrace.xz';
export const INT = 'cbp2025/sample_int_trace.gz';
export const FP = 'cbp2025/sample_fp_trace.gz';
