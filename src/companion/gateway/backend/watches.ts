import type { Client } from "@modelcontextprotocol/client";

type Unsubscribe = () => Promise<unknown>;

async function subscribe(client: Client, uri: string): Promise<Unsubscribe> {
  if (client.getProtocolEra() === "modern") {
    const subscription = await client.listen({ resourceSubscriptions: [uri] });
    return () => subscription.close();
  }
  await client.subscribeResource({ uri });
  return () => client.unsubscribeResource({ uri });
}

/** A server has one subscription to a resource for as long as any client wants it. */
export class Watches {
  private readonly byUri = new Map<string, { watchers: number; subscription: Promise<Unsubscribe> }>();

  /** Gives the function that ends this watch. */
  async add(client: Client, uri: string): Promise<() => void> {
    const watch = this.byUri.get(uri) ?? { watchers: 0, subscription: subscribe(client, uri) };
    this.byUri.set(uri, watch);
    watch.watchers++;
    const release = (): void => {
      if (--watch.watchers > 0) return;
      this.byUri.delete(uri);
      // It fails only if the subscription or the server is gone already.
      watch.subscription.then((unsubscribe) => unsubscribe()).catch(() => {});
    };
    try {
      await watch.subscription;
      return release;
    } catch (error) {
      release();
      throw error;
    }
  }

  /** A restarted server has forgotten its subscriptions. */
  async renew(client: Client): Promise<void> {
    const renewals = [...this.byUri].map(([uri, watch]) => {
      watch.subscription = subscribe(client, uri);
      return watch.subscription;
    });
    await Promise.allSettled(renewals);
  }
}
