// A worker that can be stopped. All compiling and reading happens in one, so nothing can freeze the page.
import workerSource from "built:worker";
import type { Reply, Services } from "../protocol";
import { find } from "./dom";

interface TrustedTypes {
  createPolicy(
    name: string,
    rules: { createScriptURL(url: string): string },
  ): { createScriptURL(url: string): string };
}

function addressOfWorker(): string {
  const url = URL.createObjectURL(new Blob([workerSource], { type: "text/javascript" }));
  const { trustedTypes } = globalThis as { trustedTypes?: TrustedTypes };
  return trustedTypes?.createPolicy("worker", { createScriptURL: () => url }).createScriptURL(url) ?? url;
}

const workerAddress = addressOfWorker();

// A call that ends sooner shows no progress bar.
const QUIET_MILLISECONDS = 250;

export class Stopped extends Error {}

interface Call {
  label: string;
  shown: boolean;
  progress?: number;
  timer: number;
  resolve(result: unknown): void;
  reject(reason: Error): void;
}

export class Engine {
  private static readonly all: Engine[] = [];
  private worker?: Worker;
  private call?: Call;

  constructor() {
    Engine.all.push(this);
  }

  static stopAll(): void {
    for (const engine of Engine.all) {
      engine.stop();
    }
  }

  /** The progress bar belongs to the engine that was made first, of those that have been busy for a while. */
  private static showActivity(): void {
    const call = Engine.all.find((engine) => engine.call?.shown)?.call;
    const bar = find("#activity progress", HTMLProgressElement);
    find("#activity", HTMLElement).hidden = !call;
    find("#activity-name", HTMLElement).textContent = call?.label ?? "";
    if (call?.progress === undefined) {
      bar.removeAttribute("value");
    } else {
      bar.value = call.progress;
    }
  }

  /** Stops the call before, if it is still running. Rejects with `Stopped` if this one is stopped in turn. */
  ask<Name extends keyof Services>(
    service: Name,
    argument: Parameters<Services[Name]>[0],
    label: string,
  ): Promise<ReturnType<Services[Name]>> {
    this.stop();
    this.worker ??= this.start();
    this.worker.postMessage({ service, argument });
    return new Promise((resolve, reject) => {
      const timer = window.setTimeout(() => {
        call.shown = true;
        Engine.showActivity();
      }, QUIET_MILLISECONDS);
      const call: Call = { label, shown: false, timer, resolve, reject };
      this.call = call;
    });
  }

  stop(): void {
    if (this.call) {
      this.abandon(new Stopped());
    }
  }

  private start(): Worker {
    const worker = new Worker(workerAddress);
    worker.addEventListener("message", ({ data }: MessageEvent<Reply>) => {
      if (worker === this.worker) {
        this.receive(data);
      }
    });
    worker.addEventListener("error", (event) => {
      this.abandon(new Error(event.message || "the worker could not start"));
    });
    return worker;
  }

  private receive(reply: Reply): void {
    if ("failure" in reply) {
      this.abandon(new Error(reply.failure));
    } else if ("result" in reply) {
      this.finish()?.resolve(reply.result);
    } else if (this.call) {
      this.call.progress = reply.progress;
      Engine.showActivity();
    }
  }

  /** The C code was left in the middle of a call, so its worker is of no more use. */
  private abandon(reason: Error): void {
    this.worker?.terminate();
    this.worker = undefined;
    this.finish()?.reject(reason);
  }

  private finish(): Call | undefined {
    const { call } = this;
    this.call = undefined;
    clearTimeout(call?.timer);
    Engine.showActivity();
    return call;
  }
}
