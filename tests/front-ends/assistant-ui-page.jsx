import {
  AssistantRuntimeProvider,
  ComposerPrimitive,
  MessagePrimitive,
  ThreadPrimitive,
} from "@assistant-ui/react";
import { useChatRuntime } from "@assistant-ui/react-ai-sdk";
import { createRoot } from "react-dom/client";

// The primitives bring no look of their own. These classes are of the kind that its starter has.
const message = (role) => () => (
  <MessagePrimitive.Root className={`aui-${role}-message-root mx-auto w-full`}>
    <div className={`aui-${role}-message-content break-words`}>
      <MessagePrimitive.Parts components={{ Reasoning: ({ text }) => <details>{text}</details> }} />
    </div>
  </MessagePrimitive.Root>
);
const components = { UserMessage: message("user"), AssistantMessage: message("assistant") };

function Chat() {
  return (
    <AssistantRuntimeProvider runtime={useChatRuntime()}>
      <ThreadPrimitive.Root style={{ width: 480 }}>
        <ThreadPrimitive.Viewport>
          <ThreadPrimitive.Messages components={components} />
        </ThreadPrimitive.Viewport>
        <ComposerPrimitive.Root>
          <ComposerPrimitive.Input maxRows={4} />
          <ThreadPrimitive.If running={false}>
            <ComposerPrimitive.Send aria-label="Send message">↑</ComposerPrimitive.Send>
          </ThreadPrimitive.If>
          <ThreadPrimitive.If running>
            <ComposerPrimitive.Cancel aria-label="Stop generating">■</ComposerPrimitive.Cancel>
          </ThreadPrimitive.If>
        </ComposerPrimitive.Root>
      </ThreadPrimitive.Root>
    </AssistantRuntimeProvider>
  );
}

createRoot(document.getElementById("root")).render(<Chat />);
