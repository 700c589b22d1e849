import type { Identity } from "../../src/core/mcp/oauth/sign-in.ts";

/** Stands in for the sign-in window, at a service that redirects without asking. */
export const followSignIn: Identity = {
  redirectUrl: "http://127.0.0.1/signed-in",
  async launch(url) {
    const response = await fetch(url, { redirect: "manual" });
    const location = response.headers.get("location");
    if (!location) throw new Error(`No redirect, but HTTP ${response.status}: ${await response.text()}`);
    return location;
  },
};
