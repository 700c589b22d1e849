// The only way to change what the gateway serves. It is apart from the gateway's HTTP port and token. Its two
// secrets are new on each run, and lie in the config folder, which workspace tools and their sandbox cannot read.
import { randomBytes, timingSafeEqual } from "node:crypto";
import { once } from "node:events";
import { type AddressInfo, connect, createServer, type Socket } from "node:net";
import * as z from "zod";
import { readFrames, toFrame } from "./frames.ts";

export const lineAddressSchema = z.object({
  port: z.number(),
  /** The caller's secret. */
  key: z.string(),
  /** The gateway's, since another program may have the port once the gateway is gone. */
  proof: z.string(),
});
export type LineAddress = z.infer<typeof lineAddressSchema>;

export interface Line {
  /** Ends when the line closes. */
  messages: AsyncGenerator<unknown, void>;
  send(message: object): void;
  close(): void;
}

export interface LineServer {
  address: LineAddress;
  /** Takes no more callers. Lines that are open stay so. */
  close(): void;
}

const HOST = "127.0.0.1";
const GREETING_MS = 20_000;

const greetingSchema = z.object({ secret: z.string(), browserPid: z.number().int().positive().optional() });
type Greeting = z.infer<typeof greetingSchema>;

export function newSecret(): string {
  return randomBytes(32).toString("base64url");
}

function lineOn(socket: Socket): Line {
  socket.on("error", () => {}); // It shows as the end of the messages.
  return {
    messages: readFrames(socket),
    send: (message) => void socket.write(toFrame(message)),
    close: () => socket.destroySoon(),
  };
}

/** The other side's first message, if it holds the secret. Otherwise the line is closed. */
async function hearGreeting(socket: Socket, line: Line, secret: string): Promise<Greeting | undefined> {
  const timer = setTimeout(() => socket.destroy(), GREETING_MS);
  const greeting = greetingSchema.safeParse((await line.messages.next()).value).data;
  clearTimeout(timer);
  const [given, expected] = [Buffer.from(greeting?.secret ?? ""), Buffer.from(secret)];
  if (given.length === expected.length && timingSafeEqual(given, expected)) return greeting;
  socket.destroy();
  return undefined;
}

export async function dial(
  { port, key, proof }: LineAddress,
  browserPid?: number,
): Promise<Line | undefined> {
  const socket = connect(port, HOST);
  const line = lineOn(socket);
  line.send({ secret: key, browserPid } satisfies Greeting);
  return (await hearGreeting(socket, line, proof)) && line;
}

export async function acceptLines(serve: (line: Line, browserPid?: number) => void): Promise<LineServer> {
  const [key, proof] = [newSecret(), newSecret()];
  const server = createServer(async (socket) => {
    const line = lineOn(socket);
    const greeting = await hearGreeting(socket, line, key);
    if (!greeting) return;
    line.send({ secret: proof } satisfies Greeting);
    serve(line, greeting.browserPid);
  });
  await once(server.listen(0, HOST), "listening");
  return {
    address: { port: (server.address() as AddressInfo).port, key, proof },
    close: () => server.close(),
  };
}
