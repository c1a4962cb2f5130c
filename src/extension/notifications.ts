import { CancellationError, ProgressLocation, window } from 'vscode';
import { withoutLinks } from '../adapter/protocol';

const QUIET_MILLISECONDS = 1000;

export const notify = (text: string): void => void window.showInformationMessage(withoutLinks(text));
export const notifyOfError = (text: string): void => void window.showErrorMessage(withoutLinks(text));

/** Waits for `work`. If that takes long, a notification offers to cancel it. */
export function withPatience<Result>(
  work: Promise<Result>,
  title: string,
  cancel: () => void,
): Promise<Result> {
  return new Promise((resolve, reject) => {
    const options = {
      location: ProgressLocation.Notification,
      title: withoutLinks(title),
      cancellable: true,
    };
    const timer = setTimeout(() => {
      void window.withProgress(options, (_progress, token) => {
        token.onCancellationRequested(() => {
          reject(new CancellationError());
          cancel();
        });
        return Promise.allSettled([work]);
      });
    }, QUIET_MILLISECONDS);
    work.finally(() => clearTimeout(timer)).then(resolve, reject);
  });
}
