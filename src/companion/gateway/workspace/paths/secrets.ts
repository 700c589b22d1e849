import picomatch from "picomatch";

/** Globs that ripgrep reads too. */
export const SECRET_FILES = [
  ".env",
  ".env[._-]*",
  "*.env",
  "{.envrc,.dev.vars,.npmrc,.pypirc,.netrc,_netrc,.git-credentials,.htpasswd,.pgpass}",
  "*.{pem,key,p8,p12,pfx,jks,keystore,ppk,kdbx,tfstate,tfvars}",
  "id_{rsa,dsa,ecdsa,ed25519}*",
  "{credentials,secrets,.secrets}.{json,yaml,yml,toml}",
  "{service-account,service_account,client_secret}*.json",
];
export const SECRET_FOLDERS = "{.ssh,.aws,.azure,.gnupg,.kube}";

const secretFile = new RegExp(
  SECRET_FILES.map((glob) => picomatch.makeRe(glob, { dot: true }).source).join("|"),
  "i",
);
const isSecretFolder = picomatch(SECRET_FOLDERS, { nocase: true });

/** Public keys, and the patterns that projects publish for their secrets. */
const HARMLESS = /\.pub$|(^|[._-])(example|sample|template|dist)(\.env)?$/i;

/** A remote's address may hold a token. */
const GIT_CONFIG = /(^|\/)\.git\/(.*\/)?config$/i;

/** Takes a path from the folder, with forward slashes. */
export function isSecretName(name: string): boolean {
  const parts = name.split("/");
  const last = parts.at(-1) ?? "";
  if (secretFile.test(last) && !HARMLESS.test(last)) return true;
  return GIT_CONFIG.test(name) || parts.some((part) => part.startsWith(".") && isSecretFolder(part));
}
