import { textMarker } from "../../../core/protocol/markers.ts";
import { defuse, wrapBlock } from "../../../core/protocol/write.ts";
import type { ModelMessage } from "../model.ts";
import { SUGGESTIONS } from "../suggestions.ts";
import { fixFailingTest } from "./fix-script.ts";
import { readTask, type Task } from "./history.ts";
import { fenced } from "./markdown.ts";
import type { Script } from "./script.ts";
import { surveyWorkspace, writeSummary } from "./workspace-scripts.ts";

const NO_TOOLS =
  "No tools came with your message, so I cannot reach your files. Open the Chat Plus side panel, switch it on " +
  "for this tab, and ask again. If this browser has no Chat Plus, `npm start` opens one that does.";

const REPERTOIRE = `I am a script, not a language model, and I know only these requests:

${Object.values(SUGGESTIONS)
  .map(({ message }) => `- ${message}`)
  .join("\n")}

You can also send JavaScript in a fenced code block, and I will have it run. For a real model, start with \`--model-url\` and \`--model\`.`;

class MissingTool extends Error {}

function* respond({ tools, request }: Task): Script {
  const tool = (name: string): string => {
    const found = tools.find((path) => path.endsWith(`.${name}`));
    if (!found) throw new MissingTool(name);
    return found;
  };
  const code = /^```\w*\n(.+)\n```/ms.exec(request)?.[1];
  if (tools.length === 0) return NO_TOOLS;
  if (code) return `It gave:\n\n${fenced(defuse(yield { say: "I'll run that.", code }))}`;
  if (/\bsummary\.md\b/i.test(request)) return yield* writeSummary(tool);
  if (/\b(?:tests?|fix)\b/i.test(request)) return yield* fixFailingTest(tool);
  if (/\b(?:workspace|files?|tasks?|to ?do)\b/i.test(request)) return yield* surveyWorkspace(tool);
  if (/\b(?:tools?|skills?)\b/i.test(request)) {
    return `Your instructions list these:\n\n${tools.map((path) => `- \`${path}\``).join("\n")}`;
  }
  return REPERTOIRE;
}

/** Plays the request's script from its start, feeding it the results so far, and gives what it says next. */
export function demoReply(history: ModelMessage[]): string {
  const task = readTask(history);
  const last = task.results.at(-1);
  const quotedResult = fenced(defuse(last?.text ?? ""));
  if (last && !last.ok) return `That step failed, so I'll stop here.\n\n${quotedResult}`;
  try {
    const script = respond(task);
    let next = script.next();
    for (const { text } of task.results) if (!next.done) next = script.next(text);
    if (next.done) return next.value;
    const { say, code, sections = [] } = next.value;
    const texts = sections.map(
      ({ name, text }) => `\n${textMarker(name)}\n${fenced(text.replace(/\n$/, ""))}`,
    );
    return `${say}\n\n${wrapBlock("codeMode", fenced(code, "js") + texts.join(""))}`;
  } catch (error) {
    return error instanceof MissingTool
      ? `I need the folder's \`${error.message}\`, which this tab lacks. Enable it in the side panel.`
      : `My script cannot go on from this result:\n\n${quotedResult}`;
  }
}
