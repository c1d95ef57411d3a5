import { fork } from 'node:child_process';
import { join } from 'node:path';
import { CodedError, type CodedMessage, coded } from '../../../player-core/book/coded-message.ts';
import { APP_ROOT } from '../../app-paths.ts';
import type { PiperService } from './piper-service.ts';

/**
 * Natural voices run in a process of their own. ONNX Runtime aborts the whole of a process whose thread is ended in the
 * middle of a call, and a model from a stranger may crash it.
 */
export interface VoiceChild {
  send(request: VoiceRequest): void;
  kill(): void;
}

export interface VoiceRequest {
  readonly method: keyof PiperService;
  readonly args: readonly unknown[];
}

/** Replies come in the order of the requests. */
export type VoiceReply = { readonly result: unknown } | { readonly cause: CodedMessage };

type StartChild = (
  script: string,
  env: NodeJS.ProcessEnv,
  onReply: (reply: VoiceReply) => void,
  onExit: () => void,
) => Promise<VoiceChild>;

/** A process that has been asked something and says nothing for this long is taken to be stuck. */
const STUCK_MS = 120_000;

let startChild: StartChild = async (script, env, onReply, onExit) => {
  const child = fork(script, {
    env,
    serialization: 'advanced',
    execArgv: [],
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
  });
  child.on('message', onReply).on('exit', onExit).on('error', onExit);
  // Only the timer of a call keeps this process alive.
  child.unref();
  child.channel?.unref();
  return { send: (request) => child.send(request), kill: () => child.kill('SIGKILL') };
};

/** For Electron, whose binary cannot be started as Node. */
export function useVoiceChild(start: StartChild): void {
  startChild = start;
}

class VoiceProcess {
  private child: Promise<VoiceChild> | undefined;
  private readonly waiting: ((reply: VoiceReply) => void)[] = [];
  private timer: NodeJS.Timeout | undefined;

  /** It starts the process if there is none. It rejects with a cause, to follow a colon. */
  call<Method extends keyof PiperService>(
    method: Method,
    ...args: Parameters<PiperService[Method]>
  ): Promise<Awaited<ReturnType<PiperService[Method]>>> {
    return new Promise((resolve, reject) => {
      this.child ??= this.start();
      this.waiting.push((reply) =>
        'cause' in reply
          ? reject(new CodedError(reply.cause))
          : resolve(reply.result as Awaited<ReturnType<PiperService[Method]>>),
      );
      this.timer ??= setTimeout(() => this.end(), STUCK_MS);
      this.child.then((child) => child.send({ method, args })).catch(() => this.end());
    });
  }

  private end(): void {
    this.child?.then((child) => child.kill()).catch(() => {});
    this.child = undefined;
    while (this.waiting.length > 0)
      this.answer({ cause: coded('the part of Bellis that runs it has stopped') });
  }

  private start(): Promise<VoiceChild> {
    const child: Promise<VoiceChild> = startChild(
      join(APP_ROOT, 'dist', 'main', 'voice.js'),
      // Without this, ONNX Runtime gives the computer an id and reports its use to Microsoft.
      { ...process.env, ORT_DISABLE_TELEMETRY: '1' },
      (reply) => this.child === child && this.answer(reply),
      () => this.child === child && this.end(),
    );
    return child;
  }

  private answer(reply: VoiceReply): void {
    this.waiting.shift()?.(reply);
    clearTimeout(this.timer);
    this.timer = this.waiting.length > 0 ? setTimeout(() => this.end(), STUCK_MS) : undefined;
  }
}

export const voiceProcess = new VoiceProcess();
