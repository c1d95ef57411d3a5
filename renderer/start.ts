import { listenForKeys } from './commands/keyboard.ts';
import { connectNativeMenus } from './commands/menus.ts';
import { AppWindow } from './components/app-window.ts';
import { fetchStart, nativeShell } from './host/host-client.ts';
import { retell } from './language/retell.ts';
import { chooseLanguage } from './language/wording.ts';
import { App } from './model/app.ts';
import { acceptDrops } from './shelf/dropping.ts';
import { connectMediaSession } from './sound/media-session.ts';
import { followInterface } from './speech/follow-interface.ts';
import { explainPictureFaults } from './text/picture-faults.ts';

chooseLanguage(navigator.languages);
const app = new App();
const view = new AppWindow();
view.app = app;
document.body.append(view);
followInterface(app);
listenForKeys(app);
connectMediaSession(app);
acceptDrops(app);
explainPictureFaults(app);
addEventListener('pagehide', () => app.book?.lastMark.saveAtOnce());
addEventListener('unhandledrejection', (event) => app.messages.warn(retell(event.reason)));

if (nativeShell) {
  connectNativeMenus(app, nativeShell);
  nativeShell.onClosing(() => app.closeBook());
  nativeShell.onOpen((path) => void app.openOrWarn(path));
} else {
  // The loopback shell ends when no page holds this stream.
  const presence = new EventSource('presence');
  addEventListener('pagehide', () => presence.close());
}

await app.start(await fetchStart());
