import type { ChatEvent, Conversation, Overview } from "../api.ts";
import type { ChatRequest } from "../conversations.ts";
import { readEvents } from "../events.ts";

async function request(path: string, init?: RequestInit): Promise<Response> {
  const response = await fetch(`/api/${path}`, init).catch(() => {
    throw new Error("The playground's server cannot be reached. Start it again.");
  });
  if (!response.ok) throw new Error(((await response.json()) as { error: string }).error);
  return response;
}

export async function fetchOverview(): Promise<Overview> {
  return (await request("overview")).json();
}

export async function fetchConversation(id: string): Promise<Conversation> {
  return (await request(`conversations/${id}`)).json();
}

export async function deleteConversation(id: string): Promise<void> {
  await request(`conversations/${id}`, { method: "DELETE" });
}

export async function* streamAnswer(body: ChatRequest, signal: AbortSignal): AsyncGenerator<ChatEvent> {
  const headers = { "content-type": "application/json" };
  const response = await request("chat", { method: "POST", headers, body: JSON.stringify(body), signal });
  for await (const data of readEvents(response)) yield JSON.parse(data);
}
