import { part } from './elements';

const SHOWN_MILLISECONDS = 4000;

/** For screen readers alone. */
export function say(text: string): void {
  part('spoken').textContent = text;
}

let timer: number | undefined;

export function hideNotice(): void {
  window.clearTimeout(timer);
  part('notice').hidden = true;
}

/** Stays until the next notice, with a button that cancels the work. */
export function showProgress(text: string, cancel?: () => void): void {
  window.clearTimeout(timer);
  part('notice').hidden = false;
  part('notice-text').textContent = text;
  part('cancel').hidden = !cancel;
  part('cancel').onclick = cancel ?? null;
}

export function showNotice(text: string): void {
  showProgress(text);
  say(text);
  timer = window.setTimeout(hideNotice, SHOWN_MILLISECONDS);
}
