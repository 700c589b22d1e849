const PAGE = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Pair the Chat Plus gateway</title>
<style>
  :root { color-scheme: light dark; font: 17px/1.6 system-ui, sans-serif; }
  body { max-width: 34rem; margin: 14vh auto; padding: 0 1.5rem; }
  h1 { font-size: 1.6rem; line-height: 1.25; }
  li { margin: 0.4rem 0; }
  p { opacity: 0.75; }
</style>
<h1>Paste this link into Chat Plus</h1>
<ol>
  <li>Copy the whole link from the address bar.</li>
  <li>Open the Chat Plus side panel and go to <strong>Tools</strong>.</li>
  <li>Click <strong>Add tools</strong> and paste the link.</li>
</ol>
<p>The link holds the gateway's token, so keep it to yourself. Leave the gateway running while you chat.</p>
</html>
`;

/** For someone who opens the pairing link instead of pasting it. It needs no token, and so shows nothing private. */
export function pairingPage(): Response {
  return new Response(PAGE, {
    headers: {
      "content-type": "text/html; charset=utf-8",
      "content-security-policy": "default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'none'",
    },
  });
}
