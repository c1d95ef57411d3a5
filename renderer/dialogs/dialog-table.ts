import { guard } from 'lit/directives/guard.js';
import type { App, DialogName } from '../model/app.ts';
import { KeysDialog } from './keys-dialog.ts';
import type { ModalDialog } from './modal-dialog.ts';
import { OpenDialog } from './open-dialog.ts';

const DIALOGS: Readonly<Record<DialogName, new () => ModalDialog>> = {
  open: OpenDialog,
  keys: KeysDialog,
};

/** Each showing makes a new element, so a dialog always starts from the state of the moment. */
export function renderDialog(app: App): unknown {
  return guard([app.dialog], () => app.dialog && Object.assign(new DIALOGS[app.dialog](), { app }));
}
