// Packages and installs the extension once, for all the workbenches of a run.
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { TestProject } from 'vitest/node';
import { hasCodeServer } from '../../scripts/setup/install-code-server.mjs';
import { installExtension } from '../../scripts/setup/serve-workbench.mjs';
import { writeVsix } from '../../scripts/setup/vsix.mjs';

export default function setUp(project: TestProject) {
  if (!hasCodeServer()) return;
  const state = realpathSync(mkdtempSync(join(tmpdir(), 'misspec-extension-')));
  project.provide('extensions', installExtension(state, writeVsix(join(state, 'misspec.vsix'))));
  return () => rmSync(state, { recursive: true, force: true, maxRetries: 5 });
}
