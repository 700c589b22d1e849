import { block } from "../scripted-model.ts";

export const PLAIN_ANSWER =
  "Monday, Tuesday, Wednesday, Thursday, Friday, Saturday and **Sunday** make up the week.\n\nThe seasons are spring, summer, autumn and winter.";
export const TASK = "Use the workshop";
export const TASK_RESULT = 'a "*b*" <i> 你好 \\ xxx';

/** A model that does as it is asked: it repeats a block, uses a tool if it has been told of one, or just talks. */
export function reply(message: string, context = message) {
  const own = message.replace(/^\[CHAT_PLUS_INJECTION_BEGIN\].*\[CHAT_PLUS_INJECTION_END\]/s, "");
  if (own.includes("TOOL_RESULT") || own.includes("TOOL\\_RESULT")) return "OK";
  const code = /^return .*;$/m.exec(own)?.[0] ?? /return ".*";/.exec(own)?.[0];
  if (code) return block(code);
  if (!own.includes(TASK)) return PLAIN_ANSWER;
  if (!context.includes("workshop.fill")) return "I have no tools.";
  const prefix = JSON.stringify(TASK_RESULT.replace("xxx", ""));
  return `Let me look.\n\n${block(`const { text } = await tools.workshop.fill({ bytes: 3 });\nreturn ${prefix} + text;`)}`;
}

export function piecesOf(answer: string) {
  return answer.match(/.{1,11}/gsu)!;
}
