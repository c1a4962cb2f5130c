/** The timeline's markup. It holds no data: that comes by message, and is set as text. */

export interface Assets {
  readonly style: string;
  readonly script: string;
  /** What serves the style sheet. */
  readonly origin: string;
  readonly nonce: string;
}

export const escapeHtml = (text: string): string =>
  text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);

const button = (id: string, title: string, path: string, attributes = ''): string =>
  `<button id="${id}" title="${title}" aria-label="${title}" ${attributes}>` +
  `<svg viewBox="0 0 16 16" aria-hidden="true"><path d="${path}"/></svg></button>`;

const LENS = 'M11 6.5a4.5 4.5 0 1 1-9 0a4.5 4.5 0 1 1 9 0M10 10l4.5 4.5M4.5 6.5h4';

const BODY = `
<header>
  <div id="find" role="search">
    <input id="query" type="text" spellcheck="false" placeholder="Find text, 0xPC, @cycle or #row"
      aria-label="Find text, a PC as 0x1008, a cycle as @120 or a row as #40">
    ${button('previous', 'Previous match (Shift+N)', 'M8 14V3M3.5 7.5L8 3l4.5 4.5')}
    ${button('next', 'Next match (N)', 'M8 2v11M3.5 8.5L8 13l4.5-4.5')}
  </div>
  <div id="tools">
    ${button('present', 'Back to the present (P)', 'M2.5 4h7L14 8l-4.5 4h-7z', 'hidden')}
    ${button('arrows', 'All dependence arrows (A)', 'M2 3c6 0 4 9 11 9M10.5 9l3 3l-3 3', 'aria-pressed="false"')}
    ${button('zoom-out', 'Zoom out (-)', LENS)}
    ${button('zoom-in', 'Zoom in (+)', `${LENS}M6.5 4.5v4`)}
    ${button('fit', 'Fit the rows in sight (F)', 'M1.5 3v10M14.5 3v10M4 8h8M6 6L4 8l2 2M10 6l2 2l-2 2')}
    ${button('help', 'Legend and keys (?)', 'M5 5.5a3 3 0 1 1 4.5 2.6c-1 .6-1.5 1-1.5 2.4M8 12.5v1.5')}
  </div>
</header>
<canvas id="overview" tabindex="0" role="slider" aria-label="Overview of the run, by cycle"></canvas>
<main>
  <div id="progress" hidden></div>
  <canvas id="diagram" tabindex="0" role="application"
    aria-label="Pipeline timeline. The arrow keys move through rows and cycles, and the question mark lists all keys."></canvas>
  <div id="splitter" title="Drag to resize the labels"></div>
  <p id="status" role="status"></p>
  <div id="notice" hidden><span id="notice-text"></span><button id="cancel" hidden>Cancel</button></div>
</main>
<footer>
  <details id="warnings" hidden><summary></summary><ul></ul></details>
  <div id="totals"><span id="counts"></span></div>
  <div id="legend"></div>
</footer>
<div id="tooltip" role="tooltip" hidden></div>
<dialog id="manual" aria-label="Legend and keys">
  <form method="dialog"><button aria-label="Close">✕</button></form>
  <section><h2>Legend</h2><div id="full-legend"></div></section>
  <section><h2>Keys and mouse</h2><dl id="keys"></dl></section>
</dialog>
<div id="spoken" aria-live="polite" aria-atomic="true"></div>`;

export function timelinePage({ style, script, origin, nonce }: Assets): string {
  const policy = `default-src 'none'; base-uri 'none'; style-src ${origin}; script-src 'nonce-${nonce}'`;
  return `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${escapeHtml(policy)}">
    <title>Timeline</title>
    <link rel="stylesheet" href="${escapeHtml(style)}">
  </head>
  <body>${BODY}
    <script nonce="${escapeHtml(nonce)}" src="${escapeHtml(script)}"></script>
  </body>
</html>`;
}
