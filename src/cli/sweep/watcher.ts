/** A sweep's progress on standard error: a bar on a terminal, and otherwise a line for each run. */
import { printable } from '../../study/reports/terminal';
import { counted } from '../../study/reports/wording';
import type { Tally, Watcher } from '../../study/sweep/execute';
import { Progress } from '../progress';

function describeTime(seconds: number): string {
  const minutes = Math.round(seconds / 60);
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  return minutes < 90 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

function timeLeft({ finished, total, secondsLeft }: Tally): string {
  const seconds = finished < total ? secondsLeft() : undefined;
  return seconds === undefined ? '' : `, about ${describeTime(seconds)} left`;
}

export function createWatcher(): Watcher {
  const progress = new Progress();
  const onProgress = (tally: Tally): void =>
    progress.show(
      tally.share(),
      () => `${tally.finished} of ${counted(tally.total, 'run')}${timeLeft(tally)}`,
    );
  return {
    onStart({ total }, done, refusals) {
      console.error(`${counted(total, 'run')} to make${done > 0 ? `, ${done} done before` : ''}.`);
      for (const message of new Set(refusals.map(({ message }) => message)))
        console.error(printable(`Cannot run ${message}`));
    },
    onProgress,
    onFinish({ label }, { outcome: { failure }, seconds }, tally) {
      if (failure || !process.stderr.isTTY) {
        const verdict = failure
          ? `failed: ${failure.message.split('\n')[0]}`
          : `${seconds.toFixed(1)} s${timeLeft(tally)}`;
        progress.clear();
        console.error(printable(`[${tally.finished}/${tally.total}] ${label}: ${verdict}`));
      }
      if (tally.finished < tally.total) onProgress(tally);
      else progress.clear();
    },
  };
}
