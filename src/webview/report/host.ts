/** What a click does: in VS Code it goes to the extension, and in a browser it stays on the page. */
import { type Locate, commandOf, configurationOf } from '../../study/reports/relaunch';
import { describeRun } from '../../study/reports/wording';
import type { Results, Row } from '../../study/results';
import { button, html, showDialog } from './elements';
import type { FromReport, ToReport } from './messages';

declare function acquireVsCodeApi(): { postMessage(message: FromReport): void };

export interface Host {
  /** On the button that opens a run. */
  readonly verb: string;
  readonly hint: string;
  listen(receive: (message: ToReport) => void): void;
  /** With a `rival`, in lockstep. */
  open(row: Row, rival?: Row): void;
  save(name: string, svg: string): void;
}

function editorHost(): Host {
  const api = acquireVsCodeApi();
  return {
    verb: 'Debug',
    hint: 'Click a bar, a point or a row to debug that run. With Shift, it runs in lockstep with the baseline.',
    listen(receive) {
      window.addEventListener('message', ({ data }: MessageEvent<ToReport>) => receive(data));
      api.postMessage({ type: 'loaded' });
    },
    open: ({ input, machine, point }, rival) =>
      api.postMessage({ type: 'debug', run: { input, machine, point }, inLockstep: rival !== undefined }),
    save: (name, svg) => api.postMessage({ type: 'export', name, svg }),
  };
}

function copyable(title: string, text: string): HTMLElement {
  const block = html('pre', { tabindex: 0 }, text);
  const copy = button('Copy', () => void copyText(), { 'aria-live': 'polite' });
  async function copyText(): Promise<void> {
    try {
      await navigator.clipboard.writeText(text);
      copy.textContent = 'Copied';
    } catch {
      getSelection()?.selectAllChildren(block);
      copy.textContent = 'Selected: press Ctrl+C';
    }
  }
  return html('section', {}, html('header', {}, html('h3', {}, title), copy), block);
}

const onDisk: Locate = (path) => {
  const address = new URL(path.split('/').map(encodeURIComponent).join('/'), location.href);
  return /^[a-z]:/i.test(path) ? path : decodeURIComponent(address.pathname).replace(/^\/(?=[a-z]:)/i, '');
};

function browserHost(data: string): Host {
  const isFile = location.protocol === 'file:';
  return {
    verb: 'Show',
    hint: 'Click a bar, a point or a row for the command and the launch configuration of that run. With Shift, the configuration runs it in lockstep with the baseline.',
    listen: (receive) => receive({ type: 'results', results: JSON.parse(data) as Results }),
    open(row, rival) {
      const configuration = configurationOf(row, isFile ? onDisk : (path) => path, rival);
      showDialog(
        describeRun(row),
        copyable("In a shell, from this report's folder", commandOf(row)),
        copyable(
          isFile ? 'In launch.json' : "In launch.json, with paths from this report's folder",
          JSON.stringify(configuration, undefined, 2),
        ),
      );
    },
    save(name, svg) {
      const href = URL.createObjectURL(new Blob([svg], { type: 'image/svg+xml' }));
      html('a', { href, download: name }).click();
    },
  };
}

/** A page with data of its own is the self-contained one. */
export function connect(): Host {
  const data = document.getElementById('misspec-results');
  return data ? browserHost(data.textContent) : editorHost();
}
