/** Reads the Kanata or O3PipeView log that its argument names. */
import { openTimelineLog } from '../../formats/timeline/open-log';
import type { LogAnswer, LogQuestion, Reply } from './messages';
import { serve } from './serve';

const PROGRESS_MILLISECONDS = 150;

let reportedAt = 0;

function onProgress(share: number | undefined): void {
  if (Date.now() - reportedAt < PROGRESS_MILLISECONDS) return;
  reportedAt = Date.now();
  process.send!({ progress: share ?? null } satisfies Reply<never>);
}

serve<LogQuestion, LogAnswer>(async (path) => {
  const log = await openTimelineLog(path, { onProgress });
  return (question) => {
    if ('overview' in question) return log.overview();
    return 'cycle' in question ? log.rowAt(question.cycle) : log.rows(question.first, question.count);
  };
});
