/**
 * Opens the search dialog on Ctrl-K or Cmd-K. It runs in the head, so the shortcut and the keys typed after it work
 * before React has hydrated. On a layout with no Latin letters, the key goes by its place.
 */
export const SHORTCUT_SCRIPT = `addEventListener('keydown', (event) => {
  const isK = /^[a-z]$/i.test(event.key) ? /k/i.test(event.key) : event.code === 'KeyK';
  if (!isK || !(event.ctrlKey || event.metaKey) || event.shiftKey || event.altKey) return;
  const dialog = document.querySelector('.search-dialog');
  if (!dialog) return;
  event.preventDefault();
  dialog.showModal();
  dialog.querySelector('input').select();
})`;
