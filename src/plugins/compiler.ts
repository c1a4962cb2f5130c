/** A bundle of its own, so that a run without plugins does not parse it. */
import { transform } from 'sucrase';

/** To CommonJS, with every line where it was. Types are dropped, and not checked. */
export const compile = (source: string, isTypeScript: boolean): string =>
  transform(source, {
    transforms: isTypeScript ? ['typescript', 'imports'] : ['imports'],
    disableESTransforms: true,
  }).code;
