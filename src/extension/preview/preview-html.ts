/** The page that stands in for a trace or a program which no text editor can show. */
import type { PageReading } from '../reader/messages';

const SHOWN_LINES = 200;
const AS_TEXT = '<button data-action="text" class="secondary">Open as text</button>';

export type Content = (PageReading & { bytes: number }) | { error: string };

/** The addresses of the style sheet and the script, and the origin that serves them. */
interface Assets {
  style: string;
  script: string;
  origin: string;
}

const escape = (text: string): string =>
  text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);

function describeSize(bytes: number): string {
  const units = ['bytes', 'kB', 'MB', 'GB', 'TB'];
  const power = Math.min(Math.floor(Math.log10(bytes || 1) / 3), units.length - 1);
  return `${(bytes / 1000 ** power).toFixed(power && 1)} ${units[power]}`;
}

export function contentHtml(name: string, content: Content): string {
  if ('error' in content)
    return `<p class="error" role="alert">${escape(content.error)}</p>${/\.mtrace$/i.test(name) ? AS_TEXT : ''}`;
  const { description, isText, bytes, warnings, text = '', opening = text } = content;
  const lines = opening.trimEnd().split('\n');
  const shown = [...lines.slice(0, SHOWN_LINES), ...(lines.length > SHOWN_LINES ? ['…'] : [])];
  return `
    <p class="facts">${escape(description)}, ${describeSize(bytes)}</p>
    <p>
      <button data-action="debug" title="F5">Debug</button>
      <button data-action="browse" class="secondary">Browse and set breakpoints</button>
      ${isText ? AS_TEXT : ''}
    </p>
    <ul class="warnings">${warnings.map((warning) => `<li>${escape(warning)}</li>`).join('')}</ul>
    <h2>First instructions</h2>
    <pre>${escape(shown.join('\n'))}</pre>`;
}

/** The page asks for its content: VS Code can lose a second page that is set while the first is loading. */
export function pageHtml(name: string, assets: Assets): string {
  const policy = `default-src 'none'; style-src ${assets.origin}; script-src ${assets.origin}`;
  return `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${escape(policy)}">
    <link rel="stylesheet" href="${escape(assets.style)}">
  </head>
  <body>
    <h1>${escape(name)}</h1>
    <main><p>Reading…</p></main>
    <script src="${escape(assets.script)}"></script>
  </body>
</html>`;
}
