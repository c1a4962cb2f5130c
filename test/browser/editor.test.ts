// What the extension does outside a debug session.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { canRunBrowser, eventually, textsOf, useWorkbench } from './workbench';

/** A ChampSim loop of 64 instructions, each a load. */
function champSimLoads(count: number) {
  const bytes = Buffer.alloc(count * 64);
  for (let index = 0; index < count; index++) {
    bytes.writeBigUInt64LE(0x400000n + BigInt((index % 64) * 4), index * 64);
    bytes[index * 64 + 10] = 3;
    bytes.writeBigUInt64LE(0x800000n + BigInt(index * 8), index * 64 + 32);
  }
  return bytes;
}

const FILES = {
  'short.mtrace': '0x2000  alu   r1 <- r2\n        load  r3 <- [0x8000]:8 via r1\n',
  'misspelt.mtrace': 'alu r1 <- r2\nlaod r3 <- [0x8000]:8\n',
  'large.mtrace': '0x1000  load    r5 <- [0x8000]:8 via r6\n'.repeat(300_000),
  'loads.champsimtrace.gz': gzipSync(champSimLoads(10_000)),
  'unnamed #1.gz': gzipSync(champSimLoads(100)),
  'empty.champsimtrace': '',
};

describe.skipIf(!canRunBrowser)('in VS Code', { timeout: 120_000 }, () => {
  const code = useWorkbench((folder) => {
    for (const [name, content] of Object.entries(FILES)) writeFileSync(join(folder, name), content);
  });
  const preview = () => code.webview().locator('body').innerText();

  it('a misspelt operation is underlined, with a suggestion', async () => {
    await code.openText('misspelt.mtrace');
    await code.editor().locator('.squiggly-error').waitFor();
    await code.hover(code.line('laod'), 'language', /laod.*did you mean "load"\?/);
  });

  it("Break on PC offers the line's PC, and sets a breakpoint there", async () => {
    await code.openText('short.mtrace');
    await code.line('load').click();
    await code.command('Misspec: Break on PC');
    await code.answer('Break on PC');
    await code.showDebugView();
    await eventually(() => textsOf(code.page.locator('.debug-breakpoints .name'))).toContain('0x2004');
  });

  it('a binary trace opens as a preview, and its pages turn up to the last', async () => {
    await code.open('loads.champsimtrace.gz');
    await eventually(preview).toContain('ChampSim trace, compressed with gzip');
    expect(await preview()).toMatch(/0x400004 +load .*\[0x800008\]/);
    await code.screenshot('preview');
    await code.pressInWebview('Browse');
    await code.line('page 1: instructions 1 to').waitFor();
    await code.editor().getByRole('button', { name: 'Next page' }).first().click();
    await code.line(/page 2: .* to 10,000/).waitFor();
    await code.command('Misspec: Next Page');
    await eventually(code.notifications).toContain('loads.champsimtrace.gz ends before page 3.');
    await code.command('Misspec: Previous Page');
    await eventually(code.activeTab).toBe('page-1.mtrace');
    // A hidden page is thrown away, and loads again.
    await code.open('loads.champsimtrace.gz');
    await eventually(preview).toContain('ChampSim trace, compressed with gzip');
  });

  it('a trace of any name opens from the Explorer, and its page takes a breakpoint but no edit', async () => {
    await code.explorerMenu('unnamed #1.gz', 'Open as Trace');
    await code.pressInWebview('Browse');
    await code.line('0x400008').click();
    await code.page.keyboard.press('F9');
    await code.editor().locator('.codicon-debug-breakpoint').waitFor();
    await code.page.keyboard.type('x');
    await code.page.getByText('Cannot edit in read-only editor').first().waitFor();
  });

  it('a very large text trace opens as a preview, and as text on request', async () => {
    await code.open('large.mtrace');
    await eventually(preview).toContain('.mtrace trace, not compressed, 12.0 MB');
    await eventually(code.tabs).toEqual(['large.mtrace']);
    await code.pressInWebview('Open as text');
    await code.editor().getByRole('button', { name: 'Open Anyway' }).click();
    await code.line('0x1000').waitFor();
  });

  it('a file that is no trace is refused with the cause', async () => {
    await code.open('empty.champsimtrace');
    await eventually(() => code.webview().getByRole('alert').innerText()).toMatch(/champsimtrace: .*empty/);
  });
});
