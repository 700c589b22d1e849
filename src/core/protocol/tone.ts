const OWN_STATUS = /^Code Mode result: (ok|error)\b/m;
const FOREIGN_FAILURE =
  /"(?:isError"\s*:\s*true|ok"\s*:\s*false)|^[^\n]{0,40}(?:\berror\b|\bfailed\b|失败|错误)/i;

/** Our results state how they ended. For any other, only the start is a guide, since data may say anything. */
export function resultTone(text: string): "success" | "error" {
  const start = text.slice(0, 400).replace("[CHAT_PLUS_TOOL_RESULT_BEGIN]", "").trimStart();
  const status = OWN_STATUS.exec(start)?.[1];
  return (status ? status === "error" : FOREIGN_FAILURE.test(start)) ? "error" : "success";
}
