/* global acquireVsCodeApi, addEventListener, document */
const vscode = acquireVsCodeApi();
const main = document.querySelector('main');

// The extension has escaped all text that comes from the file.
addEventListener('message', ({ data }) => (main.innerHTML = data));
main.addEventListener('click', ({ target }) => {
  if (target.dataset.action) vscode.postMessage(target.dataset.action);
});
vscode.postMessage('ready');
