import { CircleStop, Play } from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";
import { type Notice, notice } from "../../../core/i18n/notice.ts";
import { isRecord, own } from "../../../core/lib/own.ts";
import { exactJson, markLongIntegers } from "../../../core/mcp/exact-json.ts";
import type { JsonObject, ToolResult } from "../../../core/mcp/types.ts";
import { panelCommands } from "../../messages/panel.ts";
import { ask } from "../state/background.ts";
import { useTranslate } from "../translate.ts";
import { Button } from "../ui/button.tsx";
import { ErrorCallout } from "../ui/callout.tsx";
import { CodeBlock } from "../ui/code-block.tsx";
import { Field } from "../ui/field.tsx";
import { reveal } from "../ui/reveal.ts";
import { useAction } from "../use-action.ts";

const BLANKS: JsonObject = { number: 0, integer: 0, boolean: false, array: [], object: {} };

function blankFor(schema: unknown): unknown {
  if (!isRecord(schema)) return "";
  return (
    schema.default ?? (Array.isArray(schema.enum) ? schema.enum[0] : own(BLANKS, String(schema.type))) ?? ""
  );
}

function template({ required, properties }: JsonObject): string {
  const names = Array.isArray(required) ? required.map(String) : [];
  const fields = names.map((name) => [name, blankFor(isRecord(properties) && own(properties, name))]);
  return exactJson(Object.fromEntries(fields), 2);
}

function readArguments(text: string): { args?: JsonObject; problem?: Notice } {
  try {
    const args: unknown = JSON.parse(markLongIntegers(text.trim() || "{}"));
    return isRecord(args) ? { args } : { problem: notice("panelArgumentsNotObject") };
  } catch (error) {
    return { problem: notice("panelArgumentsNotJson", (error as SyntaxError).message) };
  }
}

function Result({ result }: { result: ToolResult }): ReactNode {
  const t = useTranslate();
  const images = result.content.filter(({ type }) => type === "image");
  const parts = result.content
    .filter((part) => !images.includes(part))
    .map((part) => (typeof part.text === "string" ? part.text : exactJson(part, 2)));
  const text = parts.join("\n") || exactJson(result.structuredContent, 2);
  return (
    <div className="stack" role="status" ref={reveal}>
      <CodeBlock
        label={t(result.isError ? "panelToolReportedError" : "panelResult")}
        text={text}
        testId="try-result"
      />
      {images.map(({ mimeType, data }) => (
        <img
          key={String(data)}
          className="result-image"
          alt={t("panelResult")}
          src={`data:${mimeType};base64,${data}`}
        />
      ))}
    </div>
  );
}

interface TryToolProps {
  serverId: string;
  name: string;
  inputSchema: JsonObject;
}

export function TryTool({ serverId, name, inputSchema }: TryToolProps): ReactNode {
  const t = useTranslate();
  const action = useAction();
  const [trialId] = useState(() => crypto.randomUUID());
  const [text, setText] = useState(() => template(inputSchema));
  const [problem, setProblem] = useState<Notice>();
  const [result, setResult] = useState<ToolResult | null>(null);
  useEffect(() => () => void ask(panelCommands.stopTrial, trialId), [trialId]);

  async function call(): Promise<void> {
    const { args, problem: found } = readArguments(text);
    setProblem(found);
    setResult(null);
    if (args) setResult(await ask(panelCommands.tryTool, { serverId, name, args, trialId }));
  }

  return (
    <>
      <Field label={t("panelTryWith")} hint={t("panelTryHint")} error={problem}>
        {(control) => (
          <textarea
            {...control}
            className="mono"
            rows={4}
            spellCheck={false}
            value={text}
            onChange={({ target }) => setText(target.value)}
            data-testid="try-arguments"
          />
        )}
      </Field>
      <ErrorCallout error={action.error} testId="try-error" />
      <div className="actions end">
        {action.busy && (
          <Button
            icon={CircleStop}
            onClick={() => ask(panelCommands.stopTrial, trialId)}
            data-testid="try-stop"
          >
            {t("panelStop")}
          </Button>
        )}
        <Button
          look="primary"
          icon={Play}
          busy={action.busy}
          onClick={() => action.run(call)}
          data-testid="try-run"
        >
          {t("panelRun")}
        </Button>
      </div>
      {result && <Result result={result} />}
    </>
  );
}
