import { type Session, systemPreferences } from 'electron';

const COPYING = 'clipboard-sanitized-write';

/** The page may copy text and record audio notes. Electron would otherwise grant everything. */
export function limitPermissions(session: Session): void {
  session.setPermissionCheckHandler(
    (_contents, permission, _origin, { mediaType }) =>
      permission === COPYING || (permission === 'media' && mediaType === 'audio' && !isRefusedBySystem()),
  );
  session.setPermissionRequestHandler((_contents, permission, decide, details) => {
    const isMicrophone =
      permission === 'media' && 'mediaTypes' in details && details.mediaTypes?.join() === 'audio';
    if (isMicrophone && process.platform === 'darwin')
      systemPreferences.askForMediaAccess('microphone').then(decide, () => decide(false));
    else decide(isMicrophone || permission === COPYING);
  });
}

/** Windows and macOS have a privacy setting of their own for the microphone. */
function isRefusedBySystem(): boolean {
  return (
    process.platform !== 'linux' &&
    /denied|restricted/.test(systemPreferences.getMediaAccessStatus('microphone'))
  );
}
