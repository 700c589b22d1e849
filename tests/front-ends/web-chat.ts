import { readFileSync } from "node:fs";
import { json } from "node:stream/consumers";
import { WebSocketServer } from "ws";
import { type FrontEnd, give, givePage } from "../support/front-ends/site.ts";

const BUNDLE = new URL("node_modules/botframework-webchat/dist/webchat.js", import.meta.url);

/** Bot Framework Web Chat against a small Direct Line service, which echoes each message before it answers. */
function webChat(name: string, webSocket: boolean): FrontEnd {
  return {
    name: `Bot Framework Web Chat, ${name}`,
    learns: ["json-body", "json"],
    composer: '[data-id="webchat-sendbox-input"]',
    serve(model, server) {
      const sockets = new WebSocketServer({ server });
      let [conversationId, activities] = ["", [] as object[]];
      function publish(fields: object) {
        const id = `${conversationId}|${String(activities.length).padStart(7, "0")}`;
        const activity = {
          ...fields,
          id,
          timestamp: new Date().toISOString(),
          channelId: "directline",
          conversation: { id: conversationId },
        };
        activities.push(activity);
        for (const socket of sockets.clients)
          socket.send(JSON.stringify({ activities: [activity], watermark: `${activities.length}` }));
        return id;
      }
      return async (request, response) => {
        const { pathname, searchParams, host } = new URL(request.url!, `http://${request.headers.host}`);
        const giveJson = (body: object) => give(response, "application/json", JSON.stringify(body));
        if (pathname === "/webchat.js") return give(response, "text/javascript", readFileSync(BUNDLE));
        if (pathname.endsWith("/conversations")) {
          [conversationId, activities] = [`${crypto.randomUUID().slice(0, 8)}K9-eu`, []];
          const streamUrl = `ws://${host}/v3/directline/conversations/${conversationId}/stream?watermark=-`;
          return giveJson({ conversationId, token: "token", expires_in: 3600, streamUrl });
        }
        if (pathname.endsWith("/activities") && request.method === "GET")
          return giveJson({
            activities: activities.slice(Number(searchParams.get("watermark"))),
            watermark: `${activities.length}`,
          });
        if (pathname.endsWith("/activities")) {
          const sent: any = await json(request);
          const replyToId = publish(sent);
          giveJson({ id: replyToId });
          const from = { id: "helper", name: "Helper" };
          if (sent.type !== "message") return;
          publish({ type: "typing", from });
          return setTimeout(
            () => publish({ type: "message", from, replyToId, text: model.answer(sent.text) }),
            300,
          );
        }
        givePage(
          response,
          `<div id="chat" style="width: 480px; height: 520px"></div><script src="/webchat.js"></script><script>
          const directLine = WebChat.createDirectLine({ domain: location.origin + "/v3/directline", secret: "none", webSocket: ${webSocket}, pollingInterval: 500 });
          WebChat.renderWebChat({ directLine }, document.getElementById("chat"));</script>`,
        );
      };
    },
  };
}

export const WEB_CHAT = [webChat("on a socket", true), webChat("polling", false)];
