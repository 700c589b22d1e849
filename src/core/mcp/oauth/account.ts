import {
  computeScopeUnion,
  type FetchLike,
  OAuthError,
  OAuthErrorCode,
  refreshAuthorization,
  type StoredOAuthTokens,
} from "@modelcontextprotocol/client";
import * as z from "zod";
import { notice } from "../../i18n/notice.ts";
import { ServerFailure } from "../failure.ts";
import type { ServerSettings } from "../server-settings.ts";
import type { KeyValueStore } from "../store.ts";
import { StoredRecord } from "../stored-record.ts";
import { type Grant, grantSchema } from "./grant.ts";
import { revoke } from "./revoke.ts";

/** The server's id follows. */
export const ACCOUNT_KEY = "mcp/account/";

const accountSchema = z.object({
  url: z.string(),
  grant: grantSchema.optional(),
  /** What the server asked for when it refused. The user's click may come after a restart. */
  challenge: z
    .object({ scope: z.string().optional(), resourceMetadataUrl: z.string().optional() })
    .optional(),
});
type AccountRecord = StoredRecord<z.infer<typeof accountSchema>>;

const PASSING_ERRORS: string[] = [
  OAuthErrorCode.ServerError,
  OAuthErrorCode.TemporarilyUnavailable,
  OAuthErrorCode.TooManyRequests,
];

/** The user's sign-in at one server. Nothing here can open a window. */
export class Account {
  readonly record: AccountRecord;
  readonly fetch: FetchLike;
  #renewing: Promise<boolean> | undefined;

  private constructor(record: AccountRecord, fetch: FetchLike) {
    this.record = record;
    this.fetch = fetch;
  }

  static async load(store: KeyValueStore, { id, url }: ServerSettings, fetch: FetchLike): Promise<Account> {
    return new Account(await StoredRecord.load(store, ACCOUNT_KEY + id, accountSchema, { url }), fetch);
  }

  get accessToken(): string | undefined {
    return this.record.value.grant?.tokens.access_token;
  }

  /** Scopes add up, so that signing in for one tool never takes another away. */
  noteChallenge({
    scope,
    resourceMetadataUrl,
  }: {
    scope?: string;
    resourceMetadataUrl?: URL;
  }): Promise<void> {
    const { challenge, grant } = this.record.value;
    return this.record.update({
      challenge: {
        scope: computeScopeUnion(challenge?.scope, scope && grant?.tokens.scope, scope),
        resourceMetadataUrl: resourceMetadataUrl?.href ?? challenge?.resourceMetadataUrl,
      },
    });
  }

  /** Whether there is now another token to try. Calls share one refresh, as its token works only once. */
  async renew(rejectedToken: string): Promise<boolean> {
    if (this.accessToken !== rejectedToken) return this.accessToken !== undefined;
    this.#renewing ??= this.#refresh().finally(() => {
      this.#renewing = undefined;
    });
    return this.#renewing;
  }

  async signOut(): Promise<void> {
    const { grant } = this.record.value;
    await this.record.update({ grant: undefined, challenge: undefined });
    // The user is signed out here even if the service cannot be told.
    if (grant) await Promise.allSettled([revoke(grant, this.fetch)]);
  }

  async #refresh(): Promise<boolean> {
    const { grant } = this.record.value;
    if (!grant) return false;
    const tokens = await this.#newTokens(grant);
    // The user may have signed out, or in again, meanwhile.
    if (this.record.value.grant === grant)
      await this.record.update({ grant: tokens && { ...grant, tokens } });
    return this.accessToken !== undefined;
  }

  async #newTokens({ discovery, client, tokens }: Grant): Promise<StoredOAuthTokens | undefined> {
    if (!tokens.refresh_token) return undefined;
    try {
      const renewed = await refreshAuthorization(discovery.authorizationServerUrl, {
        metadata: discovery.authorizationServerMetadata,
        clientInformation: client,
        refreshToken: tokens.refresh_token,
        resource: discovery.resourceMetadata?.resource,
        fetchFn: this.fetch,
      });
      return { ...tokens, ...renewed };
    } catch (error) {
      if (error instanceof OAuthError && !PASSING_ERRORS.includes(error.code)) return undefined;
      if (error instanceof ServerFailure) throw error;
      throw new ServerFailure(notice("serverSignInServiceDown"), { kind: "refused" });
    }
  }
}
