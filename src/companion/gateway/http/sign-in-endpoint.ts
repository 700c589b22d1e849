import { signInRequestSchema } from "../../../core/mcp/relayed.ts";
import type { RemoteServer } from "../remote/remote-server.ts";
import { type Incoming, refusal } from "./endpoint.ts";

/** A POST begins a sign-in at a relayed server, and gives the page to open. A DELETE signs out. */
export class SignInEndpoint {
  constructor(
    private readonly remote: RemoteServer,
    private readonly onChange: () => void,
  ) {}

  async serve({ request, body }: Incoming): Promise<Response> {
    if (request.method === "DELETE") {
      await this.remote.signOut();
      this.onChange();
      return Response.json({});
    }
    if (request.method !== "POST")
      return refusal(405, "POST signs in, and DELETE signs out.", { allow: "POST, DELETE" });
    const wanted = signInRequestSchema.safeParse(body).data;
    if (!wanted) return refusal(400, 'Send {}, or an object with a web address as "returnUrl".');
    return Response.json(await this.remote.signIn(wanted, this.onChange));
  }
}
