/** One of the elements of `page.ts`. */
export const part = <Kind extends HTMLElement = HTMLElement>(id: string): Kind =>
  document.getElementById(id) as Kind;

/** A string among the children becomes text, whatever it holds. */
export function create<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: (string | Node)[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.append(...children);
  return element;
}

/** Follows the main button from its press on an element until its release, wherever the pointer goes. */
export function onDrag(
  element: HTMLElement,
  start: (press: PointerEvent) => (move: PointerEvent) => void,
  end?: () => void,
): void {
  element.addEventListener('pointerdown', (press) => {
    if (press.button !== 0) return;
    const drag = new AbortController();
    const { signal } = drag;
    element.setPointerCapture(press.pointerId);
    element.addEventListener('pointermove', start(press), { signal });
    element.addEventListener('lostpointercapture', () => (drag.abort(), end?.()), { signal });
  });
}
