import { NoticeError, notice } from "../../core/i18n/notice.ts";
import type { JsonObject, ToolServer } from "../../core/mcp/types.ts";
import { type PromptChoice, type PromptText, writePrompt } from "../../core/prompts/choices.ts";
import { readsSkill, skillsOf } from "../../core/prompts/skills.ts";
import { tabCommands as spec } from "../messages/tab-commands.ts";
import { type Command, forTabs } from "./dispatcher.ts";
import type { Services } from "./services.ts";
import type { Tab } from "./tab.ts";
import { serversOf } from "./tab-view.ts";

const ANSWER_MS = 20_000;

/** A server may have prompts and no tools, so these are not only the callable ones. */
function withPrompts(services: Services, tab: Tab): ToolServer[] {
  const chosen = serversOf(services, tab).filter(({ policy }) => policy !== "deny");
  return services.hub
    .manifest()
    .filter(({ id, hasPrompts }) => hasPrompts && chosen.some((server) => server.id === id));
}

/** The instructions themselves where they fit, since a model that has to fetch them spends a message on it. */
async function writeSkill(
  { rights, hub }: Services,
  tab: Tab,
  serverId: string,
  name: string,
  room: number,
): Promise<PromptText | undefined> {
  const server = rights.callable(tab).find(({ id }) => id === serverId);
  const tool = server && skillsOf(server).find((skill) => skill.name === name);
  if (!tool) return undefined;
  const asText = (...content: JsonObject[]): PromptText => writePrompt([{ role: "user", content }]);
  const named = asText({ text: `Use the skill ${name} (tools.${server.alias}.${tool.alias}).` });
  if (!readsSkill(tool) || !tool.readOnly) return named;
  const { content, isError } = await hub.call(serverId, name, {}, { signal: AbortSignal.timeout(ANSWER_MS) });
  const whole = asText({ text: `Use the skill ${name}. Its instructions:` }, ...content);
  return isError || whole.text.length > room / 2 ? named : whole;
}

export const PROMPT_COMMANDS: Command[] = [
  forTabs(spec.listPrompts, async (_, services, tab) => {
    const unlisted: string[] = [];
    const prompts = await Promise.all(
      withPrompts(services, tab).map(async ({ id: serverId, name: server }): Promise<PromptChoice[]> => {
        const listed = await services.hub
          .listPrompts(serverId, AbortSignal.timeout(ANSWER_MS))
          .catch(() => null);
        if (!listed) unlisted.push(server);
        return (listed ?? []).map((prompt) => ({ ...prompt, serverId, server, isSkill: false }));
      }),
    );
    const skills = services.rights.offered(tab).flatMap((server) =>
      skillsOf(server).map(({ name, description }) => ({
        name,
        description,
        arguments: [],
        serverId: server.id,
        server: server.name,
        isSkill: true,
      })),
    );
    return { choices: [...skills, ...prompts.flat()], unlisted };
  }),
  forTabs(spec.writePrompt, async ({ serverId, name, isSkill, args, room }, services, tab) => {
    const isOffered = !isSkill && withPrompts(services, tab).some(({ id }) => id === serverId);
    const written = isOffered
      ? writePrompt(
          await services.hub.getPrompt(serverId, name, args, { signal: AbortSignal.timeout(ANSWER_MS) }),
        )
      : isSkill && (await writeSkill(services, tab, serverId, name, room));
    if (!written) throw new NoticeError(notice("pagePromptGone", name));
    if (written.text.length > room)
      throw new NoticeError(notice("pagePromptTooLong", written.text.length, room));
    return written;
  }),
];
