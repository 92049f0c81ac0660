import type { Reply, Request, RunNews, Services } from '../messages.js';

/** The build puts the worker's script here. */
declare const WORKER_SOURCE: string;

const SCRIPT = URL.createObjectURL(new Blob([WORKER_SOURCE], { type: 'text/javascript' }));

/** Workers that have loaded their code, and wait for a first request. */
const spare: Worker[] = [];

/** Starts workers ahead of need, until this many are waiting. */
export function prepareWorkers(count: number): void {
  while (spare.length < count) spare.push(new Worker(SCRIPT));
}

/** What a request ends in if its worker is stopped first. */
export class Stopped extends Error {}

/** A worker that does one thing at a time. A new request ends the one before it, however long that would take. */
export class Assistant {
  private worker?: Worker;
  private abandon?: (reason: Error) => void;

  constructor(private readonly onNews?: (news: RunNews) => void) {}

  ask<Name extends keyof Services>(
    service: Name,
    ...values: Parameters<Services[Name]>
  ): Promise<Awaited<ReturnType<Services[Name]>>> {
    if (this.abandon) this.stop();
    const worker = (this.worker ??= spare.shift() ?? new Worker(SCRIPT));
    return new Promise((resolve, reject) => {
      this.abandon = reject;
      worker.onmessage = ({ data }: MessageEvent<Reply>): void => {
        if ('news' in data) return this.onNews?.(data.news);
        this.abandon = undefined;
        if ('error' in data) reject(new Error(data.error));
        else resolve(data.value as Awaited<ReturnType<Services[Name]>>);
      };
      worker.onerror = ({ message }): void =>
        this.stop(new Error(`The browser ended the computation. ${message ?? ''}`));
      worker.postMessage({ service, values } satisfies Request);
    });
  }

  stop(reason: Error = new Stopped()): void {
    if (this.worker) this.worker.onmessage = null;
    this.worker?.terminate();
    this.abandon?.(reason);
    this.worker = this.abandon = undefined;
  }
}

/** Sends one request to a worker of its own, and then terminates that. */
export const askOnce: Assistant['ask'] = (service, ...values) => {
  const assistant = new Assistant();
  return assistant.ask(service, ...values).finally(() => assistant.stop());
};
