import type { TimelineRow } from '../formats/timeline/model';
import type {
  Answer,
  Command,
  Framing,
  FromPage,
  Question,
  RemoteSource,
  Scene,
  Status,
  ToPage,
} from './messages';

declare function acquireVsCodeApi(): { postMessage(message: FromPage): void };

type Reply = Extract<ToPage, { type: 'answer' }>;

/** The page's end of its connection to the extension. */
export class Host implements RemoteSource {
  private readonly api = acquireVsCodeApi();
  private readonly waiting = new Map<number, (reply: Reply) => void>();
  private lastId = 0;

  readonly rows: RemoteSource['rows'] = (first, count) => this.ask<TimelineRow[]>({ first, count });
  readonly rowAt: RemoteSource['rowAt'] = (cycle) => this.ask<number>({ cycle });

  listen(
    onScene: (scene: Scene) => void,
    onStatus: (status: Status) => void,
    onFrame: (row: number, framing: Framing) => void,
  ): void {
    window.addEventListener('message', ({ data }: MessageEvent<ToPage>) => {
      if (data.type === 'scene') onScene(data.scene);
      if (data.type === 'status') onStatus(data.status);
      if (data.type === 'frame') onFrame(data.row, data.framing);
      if (data.type === 'answer') this.waiting.get(data.id)?.(data);
    });
    this.api.postMessage({ type: 'loaded' });
  }

  send(command: Command): void {
    this.api.postMessage(command);
  }

  private async ask<Expected extends Answer>(question: Question): Promise<Expected | undefined> {
    const id = ++this.lastId;
    this.api.postMessage({ type: 'question', id, question });
    const { answer, error } = await new Promise<Reply>((resolve) => this.waiting.set(id, resolve));
    this.waiting.delete(id);
    if (error !== undefined) throw new Error(error);
    return answer as Expected | undefined;
  }
}
