/* global acquireVsCodeApi, document */
const vscode = acquireVsCodeApi();
for (const button of document.querySelectorAll('button'))
  button.addEventListener('click', () => vscode.postMessage(button.dataset.action));
