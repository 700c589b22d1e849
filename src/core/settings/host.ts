const HOST_NAME = /^(?:[a-z0-9_-]+(?:\.[a-z0-9_-]+)*|\[[0-9a-f:]+\])$/;

/** The site key for what a person typed or pasted: a host name, with or without a scheme, port or path. */
export function readHost(text: string): string | undefined {
  const trimmed = text.trim();
  const address = trimmed.includes("://") ? trimmed : `https://${trimmed}`;
  if (/\s/.test(trimmed) || !URL.canParse(address)) return undefined;
  const { protocol, hostname } = new URL(address);
  return /^https?:$/.test(protocol) && HOST_NAME.test(hostname) ? hostname : undefined;
}

/** The permission for a host: both schemes and every port. */
export function hostPattern(host: string): string {
  return `*://${host}/*`;
}
