// A worker: it serves one request at a time, and the page may end it at any point.
import type { Reply, Request, Services } from "../protocol";
import { convert } from "./convert";
import { Core } from "./core";
import { guess } from "./guess";
import { preview } from "./preview";
import { compile, withProgram } from "./program";

function reply(message: Reply): void {
  postMessage(message);
}

function servicesOf(core: Core): Services {
  return {
    preview: (job) => preview(core, job),
    convert: (job) =>
      convert(core, job, (progress) => {
        reply({ progress });
      }),
    compile: (description) => {
      const { bytecode, problems } = compile(core, description);
      return { file: bytecode && new Blob([bytecode]), problems };
    },
    open: ({ name, bytecode }) =>
      withProgram(core, { name, text: "", bytecode }, (program, problems) => ({
        description: program && { name, text: program.tell("page_source"), bytecode },
        problems,
      })),
    guess: ({ data, gallery }) => guess(core, data, gallery),
  };
}

const services = Core.start().then(servicesOf);

async function serve({ service, argument }: Request): Promise<void> {
  try {
    reply({ result: (await services)[service](argument as never) });
  } catch (error) {
    reply({ failure: error instanceof Error ? error.message : String(error) });
  }
}

addEventListener("message", (event: MessageEvent<Request>) => void serve(event.data));
