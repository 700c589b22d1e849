import jsTokens from "js-tokens";
import type { CodeSpan } from "../messages/tab-commands.ts";

const KEYWORD =
  /^(?:async|await|break|case|catch|class|const|continue|default|delete|do|else|false|finally|for|function|if|in|instanceof|let|new|null|of|return|switch|throw|true|try|typeof|undefined|var|while|yield)$/;

function classOf({ type, value }: { type: string; value: string }): string | null {
  if (type === "IdentifierName") return KEYWORD.test(value) ? "keyword" : null;
  if (type.endsWith("Comment")) return "comment";
  if (type === "NumericLiteral") return "number";
  return /String|Template|RegularExpression/.test(type) ? "string" : null;
}

/** Done for the cards here, so that no page has to load a tokenizer. */
export function highlight(code: string): CodeSpan[] {
  return Array.from(jsTokens(code), (token) => [token.value.length, classOf(token)]);
}
