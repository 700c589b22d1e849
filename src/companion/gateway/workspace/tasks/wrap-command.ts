import type * as Runtime from "@anthropic-ai/sandbox-runtime";
import { defineTask } from "./task.ts";

export interface WrapRequest {
  command: string;
  shell: string;
  config: Runtime.SandboxRuntimeConfig;
}

defineTask(async ({ command, shell, config }: WrapRequest, load): Promise<string> => {
  const { SandboxManager } = await load<typeof Runtime>("@anthropic-ai/sandbox-runtime");
  // Without `initialize` there is no proxy, and so no way out at all.
  SandboxManager.updateConfig(config);
  const wrap = (): Promise<string> => SandboxManager.wrapWithSandbox(command, shell);
  // It gives `which` one second to find the shell, and a busy computer can take longer.
  return wrap().catch(wrap).catch(wrap);
});
