import { randomUUID } from 'node:crypto';
import { Uri, type WebviewPanel } from 'vscode';
import type {
  Answer,
  Command,
  Framing,
  FromPage,
  Question,
  Scene,
  Status,
  ToPage,
} from '../../webview/messages';
import { timelinePage } from '../../webview/page';

export interface Backend {
  /** Gives nothing if it cannot answer for now. */
  answer(question: Question): Promise<Answer | undefined>;
  obey?(command: Command): void;
}

/** The extension's end of a timeline's page. */
export class TimelineView {
  /** Settles when the page has loaded, or is closed before that. */
  readonly loaded: Promise<void>;
  private isOpen = true;
  /** A page that loads, as it does again in another window, is told these. */
  private scene: Scene | undefined;
  private status: Status | undefined;

  constructor(
    private readonly panel: WebviewPanel,
    extension: Uri,
    private readonly backend: Backend,
  ) {
    const { webview } = panel;
    const [media, dist] = ['media', 'dist'].map((folder) => Uri.joinPath(extension, folder));
    const address = (folder: Uri, name: string): string =>
      webview.asWebviewUri(Uri.joinPath(folder, name)).toString();
    webview.options = { enableScripts: true, localResourceRoots: [media, dist] };
    webview.onDidReceiveMessage((message: FromPage) => this.receive(message));
    webview.html = timelinePage({
      style: address(media, 'timeline.css'),
      script: address(dist, 'timeline.js'),
      origin: webview.cspSource,
      nonce: randomUUID().replaceAll('-', ''),
    });
    panel.onDidDispose(() => (this.isOpen = false));
    this.loaded = new Promise((resolve) => {
      webview.onDidReceiveMessage(() => resolve());
      panel.onDidDispose(resolve);
    });
  }

  showScene(scene: Scene): void {
    [this.scene, this.status] = [scene, undefined];
    this.post({ type: 'scene', scene });
  }

  /** The rows that the page has stay. */
  showStatus(status: Status): void {
    this.status = status;
    this.post({ type: 'status', status });
  }

  frame(row: number, framing: Framing): void {
    this.post({ type: 'frame', row, framing });
  }

  private post(message: ToPage): void {
    if (this.isOpen) void this.panel.webview.postMessage(message);
  }

  private receive(message: FromPage): void {
    if (message.type === 'loaded') {
      if (this.scene) this.post({ type: 'scene', scene: this.scene });
      if (this.status) this.post({ type: 'status', status: this.status });
    } else if (message.type === 'question') {
      const { id, question } = message;
      this.backend.answer(question).then(
        (answer) => this.post({ type: 'answer', id, answer }),
        ({ message: error }: Error) => this.post({ type: 'answer', id, error }),
      );
    } else this.backend.obey?.(message);
  }
}
