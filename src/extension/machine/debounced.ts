const PAUSE_MILLISECONDS = 250;

/** A burst of calls, such as one for each key that is typed, leads to one `action` after it. */
export function debounced(action: () => unknown): () => void {
  let timer: NodeJS.Timeout | undefined;
  return () => {
    clearTimeout(timer);
    timer = setTimeout(action, PAUSE_MILLISECONDS).unref();
  };
}
