// Each feature is one line here. Their order is that of their commands within a menu's group, and of their buttons.
import './window/index.css';
import './features/contents/index.ts';
import './features/transport/index.ts';
import './features/go-to/index.ts';
import './features/text/index.ts';
import './features/skipping/index.ts';
import './features/search/index.ts';
import './features/check/index.ts';
import './features/marks/index.ts';
import './features/self-voicing/index.ts';
import './features/voices/index.ts';
import './features/display/index.ts';
import './features/shelf/index.ts';
import './features/libraries/index.ts';
import './features/add-recording/index.ts';
import './features/print/index.ts';
import './features/jobs/index.ts';
import './features/sleep-timer/index.ts';
import './features/help/index.ts';
import './features/doctor/index.ts';
import './features/settings/index.ts';
// The window starts as soon as its element is defined, so it comes after all its features.
import './window/app-window.ts';

// The key reference in the manual is made from this.
export { commands } from './services/commands.ts';
