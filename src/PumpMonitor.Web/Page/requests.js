// @ts-nocheck
// What the reader asks of the station. A failure is always shown.
import { html } from './dom.js';

let token = null;
let noticeTimer;

export function notify(message) {
  const notice = Object.assign(document.getElementById('notice'), { textContent: message, hidden: false });
  clearTimeout(noticeTimer);
  noticeTimer = setTimeout(() => { notice.hidden = true; }, 10000);
}

/** Resolves to the value of the button that was pressed, or '' for none. */
export function ask(title, content, choices) {
  const dialog = html('dialog', { class: 'card', 'aria-label': title }, html('form', { method: 'dialog', class: 'stack' },
    html('h2', {}, title),
    content,
    html('div', { class: 'row' }, [...choices, 'Cancel'].map(choice => html('button', { value: choice === 'Cancel' ? '' : choice }, choice)))));
  document.body.appendChild(dialog).showModal();
  return new Promise(resolve => dialog.addEventListener('close', () => {
    dialog.remove();
    resolve(dialog.returnValue);
  }));
}

// It is kept in memory only, so it goes with the page.
async function askForToken() {
  const field = html('input', { type: 'password', 'aria-label': 'Token', autocomplete: 'current-password' });
  const words = token === null ? 'Changes need the station’s token.' : 'That is not the station’s token.';
  const isGiven = await ask('Token', [html('p', {}, words), field], ['Continue']);
  token = isGiven ? field.value.trim() : null;
  return isGiven;
}

export async function change(path, body) {
  try {
    let reply;
    do {
      const headers = { 'Content-Type': 'application/json', ...(/^[!-~]+$/.test(token ?? '') && { Authorization: `Bearer ${token}` }) };
      reply = await fetch(`api/v1/${path}`, { method: 'POST', headers, body: JSON.stringify(body), signal: AbortSignal.timeout(8000) });
    } while (reply.status === 401 && await askForToken());
    if (!reply.ok) notify(`Not done. ${(await reply.json()).message}`);
    return reply.ok;
  } catch {
    notify('The station did not answer, so this may not have been done.');
    return false;
  }
}

export async function download(parameters, route = 'export') {
  try {
    const reply = await fetch(`api/v1/${route}?${new URLSearchParams(parameters)}`);
    if (!reply.ok) {
      notify((await reply.json()).message);
      return;
    }

    const href = URL.createObjectURL(await reply.blob());
    html('a', { href, download: reply.headers.get('Content-Disposition').split('"')[1] }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
  } catch {
    notify('The download failed.');
  }
}
