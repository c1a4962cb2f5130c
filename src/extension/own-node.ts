import { join } from 'node:path';

export interface Command {
  command: string;
  args: string[];
  options: { cwd: string; env: Record<string, string> };
}

/** Runs a bundle of dist/ with VS Code's own Node, so that none need be installed. */
export const withOwnNode = (bundle: string, ...args: string[]): Command => ({
  command: process.execPath,
  args: [join(__dirname, bundle), ...args],
  // Not the workspace: Windows looks for programs such as `xz` in the working directory first.
  options: { cwd: __dirname, env: { ...process.env, ELECTRON_RUN_AS_NODE: '1' } },
});
