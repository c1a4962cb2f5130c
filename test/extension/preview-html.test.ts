import { describe, expect, it } from 'vitest';
import { contentHtml, pageHtml } from '../../src/extension/preview/preview-html';

const assets = { style: 'preview.css', script: 'preview.js', origin: "'self'" };
const reading = {
  description: 'ChampSim trace, compressed with xz',
  bytes: 2_700_000,
  warnings: [],
  text: 'nop\n',
};
const htmlOf = (content, name = 'a.xz') => pageHtml(name, assets) + contentHtml(name, content);

describe('the preview of a trace', () => {
  it('names the format, the compression and the size', () => {
    expect(htmlOf(reading)).toContain('ChampSim trace, compressed with xz, 2.7 MB');
    expect(htmlOf({ ...reading, bytes: 640 })).toContain('xz, 640 bytes');
  });

  it('keeps markup in the name, the text, a warning or an error as text', () => {
    const markup = '</pre><img src=x onerror="alert(1)">';
    for (const content of [{ ...reading, text: markup, warnings: [markup] }, { error: markup }]) {
      const html = htmlOf(content, markup);
      expect(html).not.toContain('<img');
      expect(html).toContain('&#60;img src=x');
    }
  });

  it('shows only the start of a long page', () => {
    const html = htmlOf({ ...reading, text: 'nop\n'.repeat(5000) });
    expect(html.match(/nop/g)).toHaveLength(200);
  });

  it('does not offer to debug a file that cannot be read', () => {
    expect(htmlOf(reading)).toContain('>Debug</button>');
    expect(htmlOf({ error: 'a.xz: the file is empty' })).not.toContain('>Debug</button>');
  });
});
