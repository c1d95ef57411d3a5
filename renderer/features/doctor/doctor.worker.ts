import { useAacDecoder } from '../../../player-core/audio/index.ts';
import { checkDecoders, type DoctorCheck } from '../../../player-core/doctor/index.ts';
import { findWebAacDecoder } from '../../audio/web-aac-decoder.ts';
import { ServedFiles } from '../../base/served-files.ts';
import { serveToPage } from '../../base/worker-handle.ts';

/** The decoders are tried in a worker, since that is where the Player uses them. */
const service = {
  checkDecoders: (url: string): Promise<DoctorCheck[]> => checkDecoders(new ServedFiles(url), 'decoder'),
};

export type DoctorService = typeof service;

useAacDecoder(findWebAacDecoder);
serveToPage(service);
