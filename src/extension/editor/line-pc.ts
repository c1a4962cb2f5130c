/** The PC that a line of `.mtrace` text begins with, if it states one. */
export const statedPc = (line: string): string | undefined => /^\s*(0x[\da-f]+)\s/i.exec(line)?.[1];
