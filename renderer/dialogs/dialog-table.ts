import { guard } from 'lit/directives/guard.js';
import { InspectorDialog } from '../check/inspector-dialog.ts';
import { SaveReportDialog } from '../check/save-report-dialog.ts';
import type { View } from '../components/view.ts';
import { DisplayDialog } from '../display/display-dialog.ts';
import { EditMarkDialog } from '../marks/edit-mark-dialog.ts';
import { ExportMarksDialog } from '../marks/export-marks-dialog.ts';
import { MarksDialog } from '../marks/marks-dialog.ts';
import type { App } from '../model/app.ts';
import type { DialogRequest } from '../model/dialog-request.ts';
import { FindDialog } from '../search/find-dialog.ts';
import { ChooseBookDialog } from './choose-book-dialog.ts';
import { ConfirmDialog } from './confirm-dialog.ts';
import { AddFolderDialog, ImportMarksDialog, OpenDialog } from './file-dialogs.ts';
import { GoToPageDialog, GoToTimeDialog } from './go-to-dialogs.ts';
import { KeysDialog } from './keys-dialog.ts';
import { ListsDialog } from './lists-dialog.ts';
import { PictureDialog } from './picture-dialog.ts';
import { SettingsDialog } from './settings-dialog.ts';
import { SkippablesDialog } from './skippables-dialog.ts';
import { SleepDialog } from './sleep-dialog.ts';

const DIALOGS: Readonly<Record<DialogRequest['name'], new () => View>> = {
  open: OpenDialog,
  keys: KeysDialog,
  settings: SettingsDialog,
  skippables: SkippablesDialog,
  'go-to-page': GoToPageDialog,
  'go-to-time': GoToTimeDialog,
  lists: ListsDialog,
  'choose-book': ChooseBookDialog,
  confirm: ConfirmDialog,
  marks: MarksDialog,
  'edit-mark': EditMarkDialog,
  'import-marks': ImportMarksDialog,
  'export-marks': ExportMarksDialog,
  'add-folder': AddFolderDialog,
  picture: PictureDialog,
  find: FindDialog,
  display: DisplayDialog,
  sleep: SleepDialog,
  inspector: InspectorDialog,
  'save-report': SaveReportDialog,
};

/** Each showing makes a new element, so a dialog always starts from the state of the moment. */
export function renderDialog(app: App): unknown {
  const request = app.dialog;
  return guard([request], () => request && Object.assign(new DIALOGS[request.name](), { app, request }));
}
