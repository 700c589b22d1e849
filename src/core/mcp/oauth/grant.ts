import type {
  OAuthDiscoveryState,
  StoredOAuthClientInformation,
  StoredOAuthTokens,
} from "@modelcontextprotocol/client";
import * as z from "zod";
import { isRecord } from "../../lib/own.ts";

/** The SDK checked these when they arrived. */
function sdkValue<Value>(textField: string): z.ZodType<Value> {
  return z.custom<Value>((value) => isRecord(value) && typeof value[textField] === "string");
}

export const grantSchema = z.object({
  discovery: sdkValue<OAuthDiscoveryState>("authorizationServerUrl"),
  client: sdkValue<StoredOAuthClientInformation>("client_id"),
  tokens: sdkValue<StoredOAuthTokens>("access_token"),
});
export type Grant = z.infer<typeof grantSchema>;
